import { z } from 'zod';
import type { AdminCaller } from '../../../shared/auth/caller.js';
import type { Queries } from '../../../shared/database/tables.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import { parseInput } from '../../../shared/http/input.js';
import { pageOf } from '../../../shared/search/limits.js';
import type { Store } from '../../../shared/store.js';
import { instant, textLine } from '../form-fields.js';
import type { Payment as AdminPayment, PaymentFilter, Resolvers } from '../generated/admin.js';
import { presentAdminAmount } from '../market.js';
import { totalOf } from '../orders/order.js';
import { requireOrder } from '../orders/order-events.js';
import { findOrderBy } from '../orders/order-table.js';
import { presentOrderNode } from '../orders/orders-admin.js';
import { grossOf } from '../orders/refund-amounts.js';
import type { EventContext } from '../outbox/events.js';
import { presentAdminPayment, presentDispute, presentRefund } from '../payment-records/admin-payment.js';
import { dismissAttention } from '../payment-records/attention.js';
import {
  allPayments,
  findPayment,
  type PaymentRow,
  requirePayment,
} from '../payment-records/payment-table.js';
import { disputesOf, isListed, refundableOf, refundsOf } from '../payment-records/refund-tables.js';
import { readPage } from '../rows.js';
import { quoteRefund, recordOutsidePayment, refundOrder } from './order-money.js';
import { advancePayment } from './payment-state.js';
import { PaymentProviderClient } from './provider-client.js';
import type { Providers } from './providers.js';
import { refundPayment } from './refund-payment.js';
import { settleByHand } from './settle-by-hand.js';

const filterForm = z.object({
  provider: textLine,
  orderId: textLine,
  shopperId: textLine,
  from: instant,
  before: instant,
});

const refundForm = z.object({ idempotencyKey: textLine, reason: textLine });

const orderRefundForm = refundForm.extend({ idempotencyKey: textLine.pipe(z.string('Expected a key')) });

/** `refundable`, `refunds` and `disputes` have resolvers of their own, which replace these values. */
function presentNode(row: PaymentRow): AdminPayment {
  const payment = presentAdminPayment(row);
  return { ...payment, refundable: payment.amount, refunds: [], disputes: [] };
}

function paymentsMatching(db: Queries, filter: PaymentFilter) {
  const { provider, orderId, shopperId, from, before } = parseInput(filterForm, filter, 'The filter');
  let query = allPayments(db);
  if (filter.state?.length) query = query.where('state', 'in', filter.state);
  if (typeof filter.needsAttention === 'boolean')
    query = query.where('attention', filter.needsAttention ? 'is not' : 'is', null);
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

  const change = (
    { admin }: AdminCaller,
    id: string,
    work: (context: EventContext, row: PaymentRow) => Promise<PaymentRow>,
  ) =>
    database.write(async (db) =>
      presentNode(await work({ db, config, actor: admin.name }, await requirePayment(db, id))),
    );

  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      async payments(_, { filter, offset, limit }) {
        const matching = paymentsMatching(database.read, filter ?? {}).orderBy('position', 'desc');
        const { total, rows } = await readPage(matching, pageOf(offset, limit));
        return { total, payments: rows.map(presentNode) };
      },
      async payment(_, { id }) {
        const row = await findPayment(database.read, id);
        return row ? presentNode(row) : null;
      },
      async refundQuote(_, { id, ...choice }) {
        const order = await requireOrder(database.read, { id });
        const { parts } = await quoteRefund(database.read, order, choice);
        return presentAdminAmount({ ...totalOf(order), minorUnits: grossOf(parts) });
      },
    },
    Mutation: {
      async refundOrder(_, args, { admin }) {
        const draft = { ...args, ...parseInput(orderRefundForm, args, 'The refund') };
        return presentOrderNode(await refundOrder(store, providerClient, draft, admin.name));
      },
      recordOrderPayment(_, args, { admin }) {
        const reference = parseInput(textLine, args.reference, 'The reference') ?? undefined;
        return database.write(async (db) => {
          const order = await requireOrder(db, args);
          return presentOrderNode(
            await recordOutsidePayment({ db, config, actor: admin.name }, order, reference),
          );
        });
      },
      settlePayment: async (_, { id }, { admin }) =>
        presentNode(
          await settleByHand(store, providers, await requirePayment(database.read, id), admin.name),
        ),
      failPayment(_, args, caller) {
        const message = parseInput(textLine, args.message, 'The message') ?? undefined;
        return change(caller, args.id, (context, row) => advancePayment(context, row, 'FAILED', message));
      },
      async refundPayment(_, { id, amount, ...texts }, { admin }) {
        const draft = { amount: amount ?? undefined, ...parseInput(refundForm, texts, 'The refund') };
        return presentNode(await refundPayment(store, providerClient, id, draft, admin.name));
      },
      dismissPaymentAttention: (_, { id }, caller) =>
        change(caller, id, ({ db }, row) => dismissAttention(db, row)),
    },
    Order: {
      payments: async ({ id }) =>
        (await paymentsMatching(database.read, { orderId: id }).orderBy('position').execute()).map(
          presentNode,
        ),
    },
    Payment: {
      refunds: async ({ id }) => (await refundsOf(database.read, id)).filter(isListed).map(presentRefund),
      disputes: async ({ id }) => (await disputesOf(database.read, id)).map(presentDispute),
      refundable: async ({ id }) =>
        presentAdminAmount(await refundableOf(database.read, await requirePayment(database.read, id))),
      async order({ orderId }) {
        const order = await findOrderBy(database.read, 'id', orderId ?? '');
        return order ? presentOrderNode(order) : null;
      },
    },
  };
  return { typeDefs: readSdl('./payments.admin.graphql', import.meta.url), resolvers };
}
