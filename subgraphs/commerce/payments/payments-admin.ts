import { z } from 'zod';
import type { AdminCaller } from '../../../shared/auth/caller.js';
import type { Queries } from '../../../shared/database/tables.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import { parseInput } from '../../../shared/http/input.js';
import { pageOf } from '../../../shared/search/limits.js';
import type { Store } from '../../../shared/store.js';
import { instant, textLine } from '../form-fields.js';
import type { PaymentFilter, Resolvers } from '../generated/admin.js';
import { findOrderBy } from '../orders/order-table.js';
import { presentOrderNode } from '../orders/orders-admin.js';
import { readPage } from '../rows.js';
import { advancePayment, presentAdminPayment } from './payment-state.js';
import { allPayments, findPayment, requirePayment } from './payment-table.js';
import type { PaymentUpdate } from './provider.js';
import { PaymentProviderClient } from './provider-client.js';
import type { Providers } from './providers.js';

const filterForm = z.object({
  provider: textLine,
  orderId: textLine,
  shopperId: textLine,
  from: instant,
  before: instant,
});

function paymentsMatching(db: Queries, filter: PaymentFilter) {
  const { provider, orderId, shopperId, from, before } = parseInput(filterForm, filter, 'The filter');
  let query = allPayments(db);
  if (filter.state?.length) query = query.where('state', 'in', filter.state);
  if (provider) query = query.where('provider', '=', provider);
  if (orderId) query = query.where('order_id', '=', orderId);
  if (shopperId) query = query.where('shopper_id', '=', shopperId);
  if (typeof from === 'number') query = query.where('created_at', '>=', from);
  if (typeof before === 'number') query = query.where('created_at', '<', before);
  return query;
}

export function paymentsAdmin(store: Store, providers: Providers): GraphModule {
  const { database, config } = store;
  const providerClient = new PaymentProviderClient(store, providers);

  const advance = (id: string, update: PaymentUpdate, { admin }: AdminCaller) =>
    database.write(async (db) => {
      const context = { db, config, actor: admin.name };
      return presentAdminPayment(await advancePayment(context, await requirePayment(db, id), update));
    });

  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      async payments(_, { filter, offset, limit }) {
        const matching = paymentsMatching(database.read, filter ?? {}).orderBy('position', 'desc');
        const { total, rows } = await readPage(matching, pageOf(offset, limit));
        return { total, payments: rows.map(presentAdminPayment) };
      },
      async payment(_, { id }) {
        const row = await findPayment(database.read, id);
        return row ? presentAdminPayment(row) : null;
      },
    },
    Mutation: {
      settlePayment: (_, { id }, caller) => advance(id, { state: 'SETTLED' }, caller),
      failPayment: (_, { id, message }, caller) =>
        advance(
          id,
          { state: 'FAILED', message: parseInput(textLine, message, 'The message') ?? undefined },
          caller,
        ),
      refundPayment: async (_, { id }, { admin }) =>
        presentAdminPayment(await providerClient.refund(id, admin.name)),
    },
    Order: {
      payments: async ({ id }) =>
        (await paymentsMatching(database.read, { orderId: id }).orderBy('position').execute()).map(
          presentAdminPayment,
        ),
    },
    Payment: {
      async order({ orderId }) {
        const order = await findOrderBy(database.read, 'id', orderId ?? '');
        return order ? presentOrderNode(order) : null;
      },
    },
  };
  return { typeDefs: readSdl('./payments.admin.graphql', import.meta.url), resolvers };
}
