import { sql } from 'kysely';
import { z } from 'zod';
import type { AdminCaller } from '../../../shared/auth/caller.js';
import { httpUrl } from '../../../shared/config/section.js';
import type { Queries } from '../../../shared/database/tables.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import { parseInput } from '../../../shared/http/input.js';
import { pageOf } from '../../../shared/search/limits.js';
import type { Store } from '../../../shared/store.js';
import { accountById, folded } from '../accounts/customers.js';
import { instant, textLine } from '../form-fields.js';
import type { Order as AdminOrder, OrderFilter, OrderPage, Resolvers } from '../generated/admin.js';
import { shopNameOf, shopSettings } from '../mail/settings.js';
import type { EventContext } from '../outbox/events.js';
import { type Page, readPage } from '../rows.js';
import { presentAdminOrder } from './admin-order.js';
import { findPerson, isOrderOf, type Person } from './customer-orders.js';
import { cancelOrder } from './life-cycle.js';
import type { Order } from './order.js';
import { addNote, correctOrder } from './order-edits.js';
import { type OrderReference, requireOrder } from './order-events.js';
import { findOrderBy, orderOf } from './order-table.js';
import { shipOrder, updateParcel } from './parcels.js';
import { returnItems } from './returns.js';

const filterForm = z.object({
  channel: textLine,
  shopperId: textLine,
  text: textLine,
  from: instant,
  before: instant,
});

const trackingForm = z.object({
  trackingNumber: textLine,
  carrier: textLine,
  trackingUrl: textLine.pipe(httpUrl.nullish()),
});

const noteText = z.string().trim().min(1).max(2000);

/** Selects positions alone, so that a covering index answers it. */
function ordersMatching(db: Queries, filter: OrderFilter, person: Person | undefined) {
  const { channel, shopperId, text, from, before } = parseInput(filterForm, filter, 'The filter');
  let query = db.selectFrom('orders').select('position').where('position', 'is not', null);
  if (person) query = query.where(isOrderOf(person));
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

async function listOrders(db: Queries, filter: OrderFilter, page: Page): Promise<OrderPage> {
  const customer = parseInput(textLine, filter.customer, 'The customer');
  const person = customer ? await findPerson(db, customer) : undefined;
  const { total, rows } = await readPage(ordersMatching(db, filter, person), page);
  if (rows.length === 0) return { total, orders: [] };
  const found = await db
    .selectFrom('orders')
    .selectAll()
    .where(
      'position',
      'in',
      rows.map(({ position }) => position),
    )
    .orderBy('position', 'desc')
    .execute();
  return { total, orders: found.map(orderOf).map(presentOrderNode) };
}

/** `payments` has a resolver of its own, which replaces this empty list. */
export const presentOrderNode = (order: Order): AdminOrder => ({ ...presentAdminOrder(order), payments: [] });

export function ordersAdmin({ database, config }: Store): GraphModule {
  const change = async (
    { admin }: AdminCaller,
    reference: OrderReference,
    work: (context: EventContext, order: Order) => Promise<Order>,
  ) =>
    presentOrderNode(
      await database.write(async (db) =>
        work({ db, config, actor: admin.name }, await requireOrder(db, reference)),
      ),
    );

  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      orders: (_, { filter, offset, limit }) =>
        listOrders(database.read, filter ?? {}, pageOf(offset, limit)),
      shopDetails: () => ({ ...config.get(shopSettings), name: shopNameOf(config) }),
      async order(_, { id }) {
        const order =
          (await findOrderBy(database.read, 'id', id)) ?? (await findOrderBy(database.read, 'number', id));
        return order?.number ? presentOrderNode(order) : null;
      },
    },
    Mutation: {
      shipOrder(_, args, caller) {
        const tracking = parseInput(trackingForm, args, 'The parcel');
        return change(caller, args, (context, order) => shipOrder(context, order, tracking, args.lines));
      },
      updateParcel(_, args, caller) {
        const tracking = parseInput(trackingForm, args, 'The parcel');
        return change(caller, args, (context, order) =>
          updateParcel(context, order, args.parcelId, tracking),
        );
      },
      cancelOrder: (_, args, caller) => change(caller, args, cancelOrder),
      returnOrderItems(_, args, caller) {
        const reason = parseInput(textLine, args.reason, 'The reason') ?? undefined;
        const returned = { lines: args.lines, restocked: args.restock, reason };
        return change(caller, args, (context, order) => returnItems(context, order, returned));
      },
      correctOrder: (_, args, caller) =>
        change(caller, args, (context, order) => correctOrder(context, order, args.correction)),
      addOrderNote(_, args, caller) {
        const text = parseInput(noteText, args.text, 'The note');
        return change(caller, args, (context, order) => addNote(context, order, text));
      },
    },
    Order: {
      customerId: async ({ shopperId }) => (await accountById(database.read, shopperId))?.id ?? null,
    },
  };
  return { typeDefs: readSdl('./orders.admin.graphql', import.meta.url), resolvers };
}
