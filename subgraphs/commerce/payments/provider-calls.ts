// The questions that a provider is asked, each with how its answer is recorded.
import type { OrderSummary } from '../../../shared/plugins/payment-backend.js';
import type { EventContext } from '../outbox/events.js';
import {
  awaitsStart,
  optionsOf,
  type PaymentRow,
  updatePayment,
  wasPaid,
} from '../payment-records/payment-table.js';
import { amountOf, type RefundRow, refundsOf } from '../payment-records/refund-tables.js';
import { advancePayment, applyNews, applyRefunds } from './payment-state.js';
import type { PaymentUpdate, RefundUpdate } from './provider.js';
import { paymentUpdate, refundUpdate } from './provider-answers.js';
import type { ProviderCall } from './provider-client.js';

const NOT_CHARGED: PaymentUpdate = {
  state: 'FAILED',
  message: 'The payment did not go through. Nothing was charged.',
};

const REPLACED = 'Another payment took its place.';

function recordAnswer(context: EventContext, row: PaymentRow, update: PaymentUpdate): Promise<PaymentRow> {
  return applyNews(context, { ...row, started: 1 }, update);
}

/** Ending an order fails its open payment, so no charge starts for an order that has ended. */
export function startCall(
  payment: PaymentRow,
  order: OrderSummary | undefined,
  token: string | undefined,
): ProviderCall<PaymentUpdate> {
  return {
    isNeeded: awaitsStart,
    ask: async (provider, request) =>
      paymentUpdate.parse(await provider.start({ ...request, ...optionsOf(payment), order, token })),
    record: recordAnswer,
  };
}

export const lookUpCall: ProviderCall<PaymentUpdate> = {
  isNeeded: () => true,
  ask: async (provider, request) => paymentUpdate.parse((await provider.lookUp?.(request)) ?? NOT_CHARGED),
  record: recordAnswer,
};

/** Undefined when the provider can neither cancel a payment nor tell what became of it. */
type Cancelled = PaymentUpdate | undefined;

export const awaitsCancellation = (row: PaymentRow): boolean =>
  row.cancellation === 'REQUESTED' && !wasPaid(row);

/** Cancels at the processor what is cancelled here. A payment that it keeps open is watched until it ends. */
export const cancelCall: ProviderCall<Cancelled> = {
  isNeeded: awaitsCancellation,
  async ask(provider, request) {
    if (provider.cancel) return paymentUpdate.parse((await provider.cancel(request)) ?? NOT_CHARGED);
    return provider.lookUp && lookUpCall.ask(provider, request);
  },
  async record(context, row, update) {
    const cancellation = update?.state === 'PENDING' ? 'REQUESTED' : 'DONE';
    const next = await updatePayment(context.db, row.id, { cancellation });
    return update ? recordAnswer(context, next, update) : next;
  },
};

/** Cancels a pending payment to make way for another. It stays pending if the processor says that it is too late. */
export const replaceCall: ProviderCall<Cancelled> = {
  isNeeded: ({ state }) => state === 'PENDING',
  ask: async (provider, request) => provider.cancel && cancelCall.ask(provider, request),
  async record(context, row, update) {
    if (update && update.state !== 'FAILED') return recordAnswer(context, row, update);
    if (row.state !== 'PENDING') return row;
    const cancelled = await advancePayment(context, row, 'FAILED', REPLACED);
    return update ? cancelCall.record(context, cancelled, update) : cancelled;
  },
};

export function refundCall(row: RefundRow): ProviderCall<RefundUpdate> {
  const refund = { id: row.id, amount: amountOf(row), reason: row.reason ?? undefined };
  return {
    actor: row.actor ?? undefined,
    isNeeded: async ({ id }, db) =>
      (await refundsOf(db, id)).some((it) => it.id === row.id && it.answered === 0),
    async ask(provider, request) {
      if (provider.partialRefunds)
        return refundUpdate.parse((await provider.refund({ ...request, refund })) ?? { state: 'SUCCEEDED' });
      await provider.refund(request);
      return { state: 'SUCCEEDED' };
    },
    record: (context, payment, update) => applyRefunds(context, payment, [{ ...refund, ...update }]),
  };
}
