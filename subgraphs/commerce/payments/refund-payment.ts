import { quote, StoregraphError } from '../../../shared/errors.js';
import { exactMoney, majorUnits } from '../../../shared/money.js';
import type { Store } from '../../../shared/store.js';
import type { RefundItems } from '../orders/refund-amounts.js';
import type { EventContext } from '../outbox/events.js';
import {
  type PaymentRow,
  receivedOf,
  requirePayment,
  updatePayment,
} from '../payment-records/payment-table.js';
import { newReversal, type RefundRow, refundableOf, refundsOf } from '../payment-records/refund-tables.js';
import { requireTransition } from './payment-state.js';
import type { PaymentProvider } from './provider.js';
import { refundCall } from './provider-calls.js';
import type { PaymentProviderClient } from './provider-client.js';
import { paymentSettings } from './settings.js';

export interface RefundDraft {
  /** In major units. Without it, all that is left. */
  readonly amount?: number;
  readonly idempotencyKey?: string | null;
  readonly reason?: string | null;
  readonly items?: RefundItems;
}

export interface ReservedRefunds {
  readonly payment: PaymentRow;
  readonly refunds: readonly RefundRow[];
}

/** Stores the refund as pending, which reserves its amount. Returns the refunds that the call has to see through. */
export async function reserveRefund(
  { db, config, actor }: EventContext,
  payment: PaymentRow,
  provider: PaymentProvider,
  { amount: major, idempotencyKey: key, reason, items }: RefundDraft,
): Promise<RefundRow[]> {
  const received = receivedOf(payment);
  const asked = major === undefined ? undefined : exactMoney(major, received.currency);
  if (asked?.minorUnits === 0)
    throw new StoregraphError('BAD_USER_INPUT', 'A refund must be of more than 0.');
  if (asked && !key)
    throw new StoregraphError('BAD_USER_INPUT', 'A refund of an amount needs an idempotencyKey.');

  const all = await refundsOf(db, payment.id);
  const earlier = key && all.find((row) => row.idempotency_key === key);
  if (earlier) {
    if (!asked || asked.minorUnits === earlier.minor_units) return [earlier];
    throw new StoregraphError('CONFLICT', `The idempotency key ${quote(key)} was used for another amount.`);
  }

  const left = await refundableOf(db, payment);
  const amount = asked ?? left;
  if (amount.minorUnits > left.minorUnits || (!asked && left.minorUnits === 0 && received.minorUnits > 0)) {
    const pending = all.filter(({ state }) => state === 'PENDING');
    if (!asked && (payment.state === 'REFUNDED' || pending.length > 0)) return pending;
    throw new StoregraphError(
      'CONFLICT',
      `${majorUnits(left)} ${left.currency} of the payment is left to refund.`,
    );
  }
  if (!provider.partialRefunds && amount.minorUnits !== received.minorUnits) {
    throw new StoregraphError(
      'NOT_SUPPORTED',
      `The payment provider ${quote(payment.provider)} refunds whole payments alone.`,
    );
  }

  await updatePayment(db, payment.id, {
    due_at: Date.now() + config.get(paymentSettings).lookUpAfter,
    checks: 0,
  });
  const columns = {
    state: 'PENDING',
    origin: 'SHOP',
    answered: 0,
    idempotency_key: key,
    reason,
    actor,
    items: items && JSON.stringify(items),
  } as const;
  return db
    .insertInto('refunds')
    .values({ ...newReversal(payment, amount, all), ...columns })
    .returningAll()
    .execute();
}

/** Asks the provider for a reserved refund. If the outcome stays unknown, reconciliation asks again. */
export async function sendRefund(
  { database }: Store,
  client: PaymentProviderClient,
  payment: PaymentRow,
  refund: RefundRow,
): Promise<void> {
  try {
    await client.call(payment, refundCall(refund));
  } catch (error) {
    // A provider of whole refunds also throws to refuse one, so whether to try again is left to the admin.
    if (!client.providerOf(payment).partialRefunds)
      await database.write((db) =>
        db.deleteFrom('refunds').where('id', '=', refund.id).where('answered', '=', 0).execute(),
      );
    throw error;
  }
}

/** Sends each refund, and throws if one is refused. */
export async function sendReserved(
  store: Store,
  client: PaymentProviderClient,
  { payment, refunds }: ReservedRefunds,
): Promise<void> {
  for (const refund of refunds) {
    await sendRefund(store, client, payment, refund);
    const sent = (await refundsOf(store.database.read, payment.id)).find((row) => row.id === refund.id);
    if (!sent) throw new StoregraphError('UPSTREAM_FAILED', 'The refund was not made. Try again.');
    if (sent.state === 'FAILED')
      throw new StoregraphError('CONFLICT', `The refund failed. ${sent.message ?? ''}`.trim());
  }
}

export async function refundPayment(
  store: Store,
  client: PaymentProviderClient,
  id: string,
  draft: RefundDraft,
  actor: string,
): Promise<PaymentRow> {
  const { database, config } = store;
  const reserved = await database.write(async (db) => {
    const payment = await requirePayment(db, id);
    requireTransition(payment, 'REFUNDED');
    return {
      payment,
      refunds: await reserveRefund({ db, config, actor }, payment, client.providerOf(payment), draft),
    };
  });
  await sendReserved(store, client, reserved);
  return requirePayment(database.read, id);
}
