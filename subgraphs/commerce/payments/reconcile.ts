// Finishes in the background what a lost answer, a lost callback or a crash left open. It never starts a charge.
import type { Queries } from '../../../shared/database/tables.js';
import { StoregraphError } from '../../../shared/errors.js';
import type { Store } from '../../../shared/store.js';
import {
  allPayments,
  type PaymentRow,
  requirePayment,
  updatePayment,
} from '../payment-records/payment-table.js';
import { refundsOf } from '../payment-records/refund-tables.js';
import { propagate } from './payment-state.js';
import type { PaymentProvider } from './provider.js';
import { awaitsCancellation, cancelCall, lookUpCall } from './provider-calls.js';
import { PaymentProviderClient } from './provider-client.js';
import type { Providers } from './providers.js';
import { sendRefund } from './refund-payment.js';
import { paymentSettings } from './settings.js';

const BATCH = 20;
const MAX_PAUSE_MS = 3_600_000;

async function openWork(db: Queries, row: PaymentRow, provider: PaymentProvider | undefined) {
  const pending = (await refundsOf(db, row.id)).filter(({ state }) => state === 'PENDING');
  const isOpen = row.state === 'PENDING' || pending.some(({ answered }) => answered === 1);
  return {
    cancel: awaitsCancellation(row),
    // A provider that is missing from the configuration may come back.
    lookUp: isOpen && (!provider || provider.lookUp !== undefined),
    refunds: pending.filter(({ answered }) => answered === 0),
  };
}

/** Takes the payments that are due by moving their time on, so that other processes leave them alone. */
async function claimDue({ database, config }: Store): Promise<PaymentRow[]> {
  const due = (db: Queries) =>
    allPayments(db).where('due_at', '<=', Date.now()).orderBy('due_at').limit(BATCH).execute();
  if ((await due(database.read)).length === 0) return [];
  const { lookUpAfter } = config.get(paymentSettings);
  return database.write(async (db) => {
    const claimed: PaymentRow[] = [];
    for (const { id, checks } of await due(db)) {
      const pause = Math.min(Math.max(lookUpAfter, 1) * 2 ** checks, MAX_PAUSE_MS);
      claimed.push(await updatePayment(db, id, { due_at: Date.now() + pause, checks: checks + 1 }));
    }
    return claimed;
  });
}

async function reconcile(store: Store, providers: Providers, payment: PaymentRow): Promise<void> {
  const { database, config } = store;
  const client = new PaymentProviderClient(store, providers);
  const provider = providers.get(payment.provider);
  try {
    const { cancel, lookUp, refunds } = await openWork(database.read, payment, provider);
    if (cancel) await client.call(payment, cancelCall);
    for (const refund of refunds) await sendRefund(store, client, payment, refund);
    if (lookUp) await client.call(payment, lookUpCall);
  } catch (error) {
    // The client has logged a provider's failure, and the payment is due again after its pause.
    if (!(error instanceof StoregraphError)) throw error;
  }

  await database.write(async (db) => {
    const row = await propagate({ db, config }, await requirePayment(db, payment.id));
    const { cancel, lookUp, refunds } = await openWork(db, row, provider);
    if (!cancel && !lookUp && refunds.length === 0) await updatePayment(db, row.id, { due_at: null });
  });
}

export async function reconcilePayments(store: Store, providers: Providers): Promise<void> {
  const due = await claimDue(store);
  const results = await Promise.allSettled(due.map((payment) => reconcile(store, providers, payment)));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}
