import { z } from 'zod';
import { audit } from '../../../shared/auth/audit-log.js';
import type { AdminCaller } from '../../../shared/auth/caller.js';
import type { Queries } from '../../../shared/database/tables.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import { parseInput } from '../../../shared/http/input.js';
import { pageOf } from '../../../shared/search/limits.js';
import type { Store } from '../../../shared/store.js';
import { instant } from '../form-fields.js';
import type { AuditPage, Resolvers } from '../generated/admin.js';
import { isoTime, type Page, readPage } from '../rows.js';
import { lowStockFinder } from './low-stock.js';
import { exportOrders } from './orders-csv.js';
import { readSales } from './sales.js';

const time = instant.pipe(z.number());
const salesForm = z.object({
  from: time.pipe(z.number().min(0, 'Expected a time after 1970')),
  days: z.int().min(1).max(366),
});
const periodForm = z
  .object({ from: time, before: time })
  .refine(({ from, before }) => from < before, 'Expected from to lie earlier than before');

async function readAuditLog(db: Queries, page: Page, subject?: string): Promise<AuditPage> {
  const all = db.selectFrom('audit_log').selectAll().orderBy('position', 'desc');
  const { total, rows } = await readPage(subject ? all.where('subject', '=', subject) : all, page);
  return {
    total,
    entries: rows.map(({ actor, created_at, ...entry }) => ({
      ...entry,
      by: actor,
      at: isoTime(created_at),
    })),
  };
}

export function reportsAdmin(store: Store): GraphModule {
  const { database } = store;
  const findLowStock = lowStockFinder(store);
  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      sales(_, args) {
        const { from, days } = parseInput(salesForm, args, 'The period');
        return readSales(database.read, from, days);
      },
      async lowStock(_, args) {
        const { offset, limit } = pageOf(args.offset, args.limit);
        const found = await findLowStock(parseInput(z.int().min(0).max(1000), args.atMost, 'atMost'));
        return { total: found.length, items: found.slice(offset, offset + limit) };
      },
      async exportOrders(_, { after, ...args }, { admin }) {
        const period = parseInput(periodForm, args, 'The period');
        const detail = `From ${args.from}, before ${args.before}`;
        if (!after)
          await database.write((db) => audit(db, { actor: admin.name, action: 'orders.exported', detail }));
        return exportOrders(database.read, period, after || undefined);
      },
      auditLog: (_, { offset, limit }) => readAuditLog(database.read, pageOf(offset, limit)),
    },
    CustomerAccount: {
      history: ({ id }, { offset, limit }) => readAuditLog(database.read, pageOf(offset, limit), id),
    },
  };
  return { typeDefs: readSdl('./reports.admin.graphql', import.meta.url), resolvers };
}
