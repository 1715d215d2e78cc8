import { audit } from '../../../shared/auth/audit-log.js';
import type { AdminCaller } from '../../../shared/auth/caller.js';
import type { Queries } from '../../../shared/database/tables.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import { pageOf } from '../../../shared/search/limits.js';
import type { Store } from '../../../shared/store.js';
import type { Delivery as AdminDelivery, Resolvers } from '../generated/admin.js';
import { isoTime, isoTimeOrNull, isStoredId, readPage } from '../rows.js';
import { type Delivery, MAIL, OUTBOX_KEY } from './outbox-table.js';

function concernsOf({ destination, subject, body }: Delivery): Pick<AdminDelivery, 'recipient' | 'orderId'> {
  const { to, orderId, data } = JSON.parse(body);
  if (destination === MAIL) return { recipient: to, orderId };
  return { orderId: subject.startsWith('order.') ? data.id : data.orderId };
}

const presentDelivery = (delivery: Delivery): AdminDelivery => ({
  id: delivery.id,
  webhook: delivery.destination === MAIL ? null : delivery.destination,
  subject: delivery.subject,
  ...concernsOf(delivery),
  attempts: delivery.attempts,
  nextAttemptAt: isoTimeOrNull(delivery.due_at),
  lastError: delivery.last_error,
  createdAt: isoTime(delivery.created_at),
});

/** Makes one delivery due at once, or all, and ends their destinations' pauses. Returns how many there were. */
async function retryDeliveries(db: Queries, id: string | null | undefined): Promise<number> {
  const all = db.selectFrom('outbox').select('destination');
  const destinations = id ? all.where('id', '=', id) : all;
  await db.deleteFrom('outbox_pauses').where('destination', 'in', destinations).execute();
  const restart = db.updateTable('outbox').set({ attempts: 0, due_at: Date.now() });
  const { numUpdatedRows } = await (id ? restart.where('id', '=', id) : restart).executeTakeFirstOrThrow();
  return Number(numUpdatedRows);
}

export function outboxAdmin({ database }: Store): GraphModule {
  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      async deliveries(_, { failed, offset, limit }) {
        const all = database.read.selectFrom('outbox').selectAll().orderBy('position');
        const { total, rows } = await readPage(
          failed ? all.where('last_error', 'is not', null) : all,
          pageOf(offset, limit),
        );
        return { total, deliveries: rows.map(presentDelivery) };
      },
    },
    Mutation: {
      async retryDeliveries(_, { id }, { admin }) {
        if (typeof id === 'string' && !isStoredId(id)) return 0;
        return database.write(async (db) => {
          await db.lock([OUTBOX_KEY]);
          const count = await retryDeliveries(db, id);
          const detail = `${count} in all`;
          if (count > 0)
            await audit(db, { actor: admin.name, action: 'deliveries.retried', subject: id, detail });
          return count;
        });
      },
    },
  };
  return { typeDefs: readSdl('./outbox.admin.graphql', import.meta.url), resolvers };
}
