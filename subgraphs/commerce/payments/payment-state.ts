// News arrives at least once and in any order. So each fact only ever moves up its ranking, and whatever else a
// payment or its order shows is derived from the facts:
//
//     payment   PENDING < FAILED < SETTLED      It shows as REFUNDED while its refunds cover it.
//     refund    PENDING < SUCCEEDED < FAILED
//     dispute   OPEN < LOST < WON
import { StoregraphError } from '../../../shared/errors.js';
import type { Money } from '../../../shared/money.js';
import type { PaymentState } from '../../../shared/plugins/payment-backend.js';
import { awaitingPayment } from '../orders/deadline.js';
import { followPayments } from '../orders/life-cycle.js';
import { findOrderBy, saveOrder } from '../orders/order-table.js';
import { followRefundItems } from '../orders/returns.js';
import { type EventContext, type EventName, publish } from '../outbox/events.js';
import { presentAdminPayment } from '../payment-records/admin-payment.js';
import { undismiss, updateAttention } from '../payment-records/attention.js';
import { findChild, insertChild } from '../payment-records/child-payments.js';
import { cancelPayment } from '../payment-records/order-balance.js';
import { type PaymentRow, receivedOf, updatePayment } from '../payment-records/payment-table.js';
import { refundsOf } from '../payment-records/refund-tables.js';
import type { PaymentUpdate } from './provider.js';
import { type RefundNews, recordDispute, recordRefund, recordRemainder, sumRefunds } from './reversals.js';

const RANKS: Record<PaymentState, number> = { PENDING: 0, FAILED: 1, SETTLED: 2, REFUNDED: 2 };

/** The states from which an admin or an extension may enter each one. */
const ENTERED_FROM: Record<PaymentState, readonly PaymentState[]> = {
  PENDING: [],
  SETTLED: ['PENDING', 'FAILED'],
  FAILED: ['PENDING'],
  REFUNDED: ['SETTLED'],
};

/** Updates what is derived from a payment: its flags, and its order, whose history gets `event`. */
export async function propagate(
  context: EventContext,
  row: PaymentRow,
  event?: EventName,
): Promise<PaymentRow> {
  const order = row.order_id && (await findOrderBy(context.db, 'id', row.order_id));
  if (!order) return updateAttention(context, row);
  return (await followPayments(context, order, event)).find(({ id }) => id === row.id) ?? row;
}

async function announce(context: EventContext, row: PaymentRow, event: EventName): Promise<PaymentRow> {
  await publish(context, event, presentAdminPayment(row));
  return propagate(context, row, event);
}

/** Of two reported amounts, one in the payment's currency counts first, and then the larger. */
function receivedAfter(row: PaymentRow, reported: Money | undefined): Partial<PaymentRow> {
  if (!reported) return {};
  const isOwn = ({ currency }: Money) => Number(currency === row.currency);
  const known = receivedOf(row);
  const gain =
    isOwn(reported) - isOwn(known) ||
    reported.currency.localeCompare(known.currency) ||
    reported.minorUnits - known.minorUnits;
  const counts = row.received_units === null || gain > 0;
  return counts ? { received_units: reported.minorUnits, received_currency: reported.currency } : {};
}

async function recordState(
  context: EventContext,
  row: PaymentRow,
  update: PaymentUpdate,
): Promise<PaymentRow> {
  const { db } = context;
  const { state, reference, message } = update;
  const gain = RANKS[state] - RANKS[row.state];
  if (gain < 0)
    return updatePayment(db, row.id, { started: row.started, reference: row.reference ?? reference ?? null });

  const awaitsShopper = state === 'PENDING' && !update.processing;
  const keepsMessage = gain === 0 && (message === undefined || row.cancellation !== null);
  const next = await updatePayment(db, row.id, {
    state: gain > 0 ? state : row.state,
    started: state === 'PENDING' ? row.started : 1,
    reference: reference ?? row.reference,
    charge: row.charge,
    redirect_url: awaitsShopper ? (update.redirectUrl ?? row.redirect_url) : null,
    client_secret: awaitsShopper ? (update.clientSecret ?? row.client_secret) : null,
    message: keepsMessage ? row.message : (message ?? null),
    ...(state === 'SETTLED' && receivedAfter(row, update.amount)),
    updated_at: Date.now(),
  });
  return gain > 0
    ? announce(context, next, state === 'SETTLED' ? 'payment.settled' : 'payment.failed')
    : next;
}

/** Derives a paid payment's state from its refunds. */
async function followRefunds(context: EventContext, row: PaymentRow): Promise<PaymentRow> {
  const { units, isWhole } = await sumRefunds(context.db, row);
  const state = isWhole ? 'REFUNDED' : 'SETTLED';
  if (state === row.state && units === row.refunded_units) return row;
  const next = await updatePayment(context.db, row.id, {
    state,
    refunded_units: units,
    updated_at: Date.now(),
  });
  if (isWhole) return state === row.state ? next : announce(context, next, 'payment.refunded');
  return units > row.refunded_units ? announce(context, next, 'payment.partly_refunded') : next;
}

async function followItems(context: EventContext, { id, order_id }: PaymentRow): Promise<void> {
  const refunds = await refundsOf(context.db, id);
  const order =
    order_id && refunds.some(({ items }) => items) && (await findOrderBy(context.db, 'id', order_id));
  if (order) await followRefundItems(context, order, refunds);
}

export async function applyRefunds(
  context: EventContext,
  payment: PaymentRow,
  refunds: readonly RefundNews[],
): Promise<PaymentRow> {
  let hasFailed = false;
  for (const refund of refunds)
    hasFailed = (await recordRefund(context, payment, refund)) === 'FAILED' || hasFailed;
  const row = await followRefunds(context, payment);
  if (refunds.length > 0) await followItems(context, row);
  if (!hasFailed) return propagate(context, row);
  return announce(context, await undismiss(context.db, row, 'REFUND_FAILED'), 'payment.refund_failed');
}

/** The shopper has done their part, and a bank debit can take days, so the order's short hold time is lifted. */
async function awaitProcessor({ db, config }: EventContext, { order_id }: PaymentRow): Promise<void> {
  const order = order_id && (await findOrderBy(db, 'id', order_id));
  if (order) await saveOrder(db, awaitingPayment(config, order, undefined));
}

export async function applyUpdate(
  context: EventContext,
  payment: PaymentRow,
  update: PaymentUpdate,
): Promise<PaymentRow> {
  const { state, refunds = [], disputes = [] } = update;
  // Money that goes back must have come in, even if that news is still on its way.
  const isPaid = RANKS[state] === RANKS.SETTLED || refunds.length + disputes.length > 0;
  let row = await recordState(context, payment, isPaid ? { ...update, state: 'SETTLED' } : update);
  if (update.processing && row.state === 'PENDING') await awaitProcessor(context, row);
  if (!isPaid) return propagate(context, row);
  // The usual case, which `recordState` has propagated already.
  if (payment.state === 'PENDING' && state === 'SETTLED' && refunds.length + disputes.length === 0)
    return row;

  for (const dispute of disputes) {
    if (await recordDispute(context.db, row, dispute))
      row = await announce(context, await undismiss(context.db, row, 'DISPUTED'), 'payment.disputed');
  }
  if (state === 'REFUNDED') await recordRemainder(context, row);
  return applyRefunds(context, row, refunds);
}

/** A second charge becomes a payment of its own, so that it is counted, flagged and refunded like any other. */
async function paymentCharged(
  context: EventContext,
  row: PaymentRow,
  { state, reference: charge }: PaymentUpdate,
): Promise<PaymentRow> {
  if (!charge || charge === row.charge) return row;
  if (row.charge === null) return state === 'SETTLED' ? { ...row, charge } : row;
  const key = { provider: row.provider, charge };
  const known = await findChild(context, row, key);
  return known ?? (state === 'SETTLED' ? insertChild(context, row, key) : row);
}

/** Records what a provider says. It never refuses: stale news changes nothing. */
export async function applyNews(
  context: EventContext,
  row: PaymentRow,
  update: PaymentUpdate,
): Promise<PaymentRow> {
  return applyUpdate(context, await paymentCharged(context, row, update), update);
}

export function requireTransition({ state }: PaymentRow, wanted: PaymentState): void {
  if (state === wanted || ENTERED_FROM[wanted]?.includes(state)) return;
  throw new StoregraphError('CONFLICT', `The payment is ${state}, and cannot become ${wanted}.`);
}

/** Records what an admin or an extension says. Unlike a provider, they are told when it contradicts the record. */
export async function advancePayment(
  context: EventContext,
  row: PaymentRow,
  state: PaymentState,
  message?: string,
): Promise<PaymentRow> {
  requireTransition(row, state);
  if (state !== 'FAILED' || row.state === 'FAILED') return applyUpdate(context, row, { state, message });
  return propagate(context, await cancelPayment(context, row, message), 'payment.failed');
}
