import { sql } from 'kysely';
import type { Queries } from '../../../shared/database/tables.js';
import { sum } from '../../../shared/money.js';
import type { Sales } from '../generated/admin.js';
import { presentAdminAmount } from '../market.js';
import { isoTime } from '../rows.js';

const DAY_MS = 86_400_000;

/** Counts orders that are neither cancelled nor expired, on the day that they were placed. Nothing is converted. */
export async function readSales(db: Queries, from: number, days: number): Promise<Sales[]> {
  const before = from + days * DAY_MS;
  // Literals, since SQLite is handed a parameter as a float, and would not divide as integers.
  const day = sql<number>`(created_at - ${sql.lit(from)}) / ${sql.lit(DAY_MS)}`;
  const placed = await db
    .selectFrom('orders')
    .select(({ fn }) => ['currency', day.as('day'), fn.countAll().as('orders'), fn.sum('total').as('total')])
    .where('created_at', '>=', from)
    .where('created_at', '<', before)
    .where('status', 'not in', ['DRAFT', 'CANCELLED', 'EXPIRED'])
    .where('currency', 'is not', null)
    .groupBy(['currency', 'day'])
    .execute();
  const refunded = await db
    .selectFrom('refunds')
    .innerJoin('payments', 'payments.id', 'refunds.payment_id')
    .innerJoin('orders', 'orders.id', 'payments.order_id')
    .select(({ fn }) => ['refunds.currency', fn.sum('refunds.minor_units').as('total')])
    .where('refunds.created_at', '>=', from)
    .where('refunds.created_at', '<', before)
    .where('refunds.state', '=', 'SUCCEEDED')
    .where('orders.status', 'not in', ['CANCELLED', 'EXPIRED'])
    .groupBy('refunds.currency')
    .execute();

  const sales = [...new Set([...placed, ...refunded].map(({ currency }) => currency))].map((currency) => {
    const totalOf = (rows: readonly { currency: string; total: unknown }[]) =>
      presentAdminAmount({
        currency,
        minorUnits: sum(rows.filter((it) => it.currency === currency).map(({ total }) => Number(total))),
      });
    const own = placed.filter((it) => it.currency === currency);
    const figuresOf = (rows: typeof own) => ({
      orders: sum(rows.map(({ orders }) => Number(orders))),
      total: totalOf(rows),
    });
    return {
      currency,
      ...figuresOf(own),
      refunded: totalOf(refunded),
      days: Array.from({ length: days }, (_, index) => ({
        start: isoTime(from + index * DAY_MS),
        ...figuresOf(own.filter((it) => Number(it.day) === index)),
      })),
    };
  });
  return sales.sort((a, b) => b.orders - a.orders);
}
