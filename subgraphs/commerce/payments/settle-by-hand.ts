import { StoregraphError } from '../../../shared/errors.js';
import type { Store } from '../../../shared/store.js';
import { findChild, insertChild } from '../payment-records/child-payments.js';
import { type PaymentRow, requirePayment, wasPaid } from '../payment-records/payment-table.js';
import { advancePayment } from './payment-state.js';
import { replaceCall } from './provider-calls.js';
import { PaymentProviderClient } from './provider-client.js';
import type { Providers } from './providers.js';

/**
 * Records that a payment's money has arrived. A provider that can cancel is asked to first. If it has the money, the
 * payment is settled. If not, the money came another way and is a `manual` payment, so that it is not refunded
 * through the processor, and whatever the processor still takes is counted on top.
 */
export async function settleByHand(
  store: Store,
  providers: Providers,
  payment: PaymentRow,
  actor?: string,
): Promise<PaymentRow> {
  const { database, config } = store;
  const canCancel = providers.get(payment.provider)?.cancel !== undefined;
  if (canCancel) await new PaymentProviderClient(store, providers).call(payment, replaceCall);

  return database.write(async (db) => {
    const context = { db, config, actor };
    const row = await requirePayment(db, payment.id);
    if (!canCancel || wasPaid(row)) return advancePayment(context, row, 'SETTLED');
    if (row.state === 'PENDING') {
      const help = 'If the money has arrived another way, fail the payment and then settle it.';
      throw new StoregraphError('CONFLICT', `The processor is still taking this payment. ${help}`);
    }
    const key = { provider: 'manual' };
    const manual = (await findChild(context, row, key)) ?? (await insertChild(context, row, key));
    return advancePayment(context, manual, 'SETTLED');
  });
}
