import { sql } from 'kysely';
import { z } from 'zod';
import type { AdminCaller } from '../../../shared/auth/caller.js';
import type { Queries } from '../../../shared/database/tables.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import { parseInput } from '../../../shared/http/input.js';
import { pageOf } from '../../../shared/search/limits.js';
import type { Store } from '../../../shared/store.js';
import { folded } from '../accounts/customers.js';
import { instant, textLine } from '../form-fields.js';
import type { Order as AdminOrder, OrderFilter, Resolvers } from '../generated/admin.js';
import type { EventContext } from '../outbox/events.js';
import { readPage } from '../rows.js';
import { presentAdminOrder } from './admin-order.js';
import { cancelOrder, shipOrder } from './life-cycle.js';
import type { Order } from './order.js';
import { findOrderBy, orderOf } from './order-table.js';

const filterForm = z.object({
  channel: textLine,
  shopperId: textLine,
  text: textLine,
  from: instant,
  before: instant,
});

function ordersMatching(db: Queries, filter: OrderFilter) {
  const { channel, shopperId, text, from, before } = parseInput(filterForm, filter, 'The filter');
  let query = db.selectFrom('orders').selectAll().where('position', 'is not', null);
  if (filter.status?.length) query = query.where('status', 'in', filter.status);
  if (filter.paymentState?.length) query = query.where('payment_state', 'in', filter.paymentState);
  if (typeof filter.needsAttention === 'boolean') {
    const flagged = db.selectFrom('payments').select('order_id').where('attention', 'is not', null);
    query = query.where(
      'id',
      filter.needsAttention ? 'in' : 'not in',
      flagged.where('order_id', 'is not', null),
    );
  }
  if (channel) query = query.where('channel', '=', channel);
  if (shopperId) query = query.where('shopper_id', '=', shopperId);
  if (typeof from === 'number') query = query.where('created_at', '>=', from);
  if (typeof before === 'number') query = query.where('created_at', '<', before);
  for (const word of folded(text ?? '').match(/\S+/g) ?? []) {
    query = query.where(sql<boolean>`replace(search_text, ${word}, '') <> search_text`);
  }
  return query.orderBy('position', 'desc');
}

/** `payments` has a resolver of its own, which replaces this empty list. */
export const presentOrderNode = (order: Order): AdminOrder => ({ ...presentAdminOrder(order), payments: [] });

export function ordersAdmin({ database, config }: Store): GraphModule {
  const change = async ({ admin }: AdminCaller, work: (context: EventContext) => Promise<Order>) =>
    presentOrderNode(await database.write((db) => work({ db, config, actor: admin.name })));

  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      async orders(_, { filter, offset, limit }) {
        const { total, rows } = await readPage(
          ordersMatching(database.read, filter ?? {}),
          pageOf(offset, limit),
        );
        return { total, orders: rows.map(orderOf).map(presentOrderNode) };
      },
      async order(_, { id }) {
        const order =
          (await findOrderBy(database.read, 'id', id)) ?? (await findOrderBy(database.read, 'number', id));
        return order?.number ? presentOrderNode(order) : null;
      },
    },
    Mutation: {
      shipOrder(_, args, caller) {
        const trackingNumber = parseInput(textLine, args.trackingNumber, 'The tracking number') ?? undefined;
        return change(caller, (context) => shipOrder(context, args.id, trackingNumber));
      },
      cancelOrder: (_, { id }, caller) => change(caller, (context) => cancelOrder(context, id)),
    },
  };
  return { typeDefs: readSdl('./orders.admin.graphql', import.meta.url), resolvers };
}
