import { quote, StoregraphError } from '../../../shared/errors.js';
import type { OrderSummary, PaymentBackend } from '../../../shared/plugins/payment-backend.js';
import type { Store } from '../../../shared/store.js';
import { totalOf } from '../orders/order.js';
import { findOrderBy } from '../orders/order-table.js';
import { advancePayment, recordPayment } from './payment-state.js';
import { allPayments, paymentOf, requirePayment } from './payment-table.js';
import { PaymentProviderClient } from './provider-client.js';
import type { Providers } from './providers.js';

function providerNamed(providers: Providers, wanted: string | undefined): string {
  const names = [...providers.keys()];
  const name = names.find((it) => wanted === undefined || it === wanted);
  if (name) return name;
  const message = `There is no payment provider ${quote(wanted ?? '')}. Known: ${names.join(', ')}.`;
  throw new StoregraphError('BAD_USER_INPUT', message);
}

/** The payments of the `local` connector, in the shop's own database. */
export function localPayments(store: Store, providers: Providers): PaymentBackend {
  const { database, config } = store;
  const providerClient = new PaymentProviderClient(store, providers);

  async function findOrder(id: string, shopperId: string): Promise<OrderSummary | undefined> {
    const order = await findOrderBy(database.read, 'id', id);
    if (order?.shopperId !== shopperId) return undefined;
    const { number, status, paymentState, email } = order;
    return { id, orderNumber: number, status, paymentState, total: totalOf(order), email };
  }

  return {
    findOrder: (id, { shopperId }) => findOrder(id, shopperId),
    async create(draft, { shopperId }) {
      const provider = providerNamed(providers, draft.provider);
      const row = await database.write((db) =>
        recordPayment({ db, config }, shopperId, { ...draft, provider }),
      );
      const order = row.order_id ? await findOrder(row.order_id, shopperId) : undefined;
      return paymentOf(await providerClient.start(row, order, draft.token));
    },
    async list({ shopperId }) {
      const own = allPayments(database.read).where('shopper_id', '=', shopperId);
      return (await own.orderBy('position').execute()).map(paymentOf);
    },
    advance: (id, state, { shopperId }) =>
      database.write(async (db) => {
        const row = await requirePayment(db, id, { shopper_id: shopperId });
        return paymentOf(await advancePayment({ db, config }, row, { state }));
      }),
  };
}
