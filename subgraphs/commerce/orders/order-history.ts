import { quote, StoregraphError } from '../../../shared/errors.js';
import { type Page, readPage } from '../rows.js';
import type { ShopperContext } from '../shopper-context.js';
import type { Order } from './order.js';
import { orderOf } from './order-table.js';

const SORT_COLUMNS = new Map<string, 'position' | 'number' | 'total' | 'status'>([
  ['creationDate', 'position'],
  ['orderNumber', 'number'],
  ['totalAmount', 'total'],
  ['status', 'status'],
]);

/** The shopper's placed orders. `sortFields` is written `-totalAmount,creationDate`, and the newest break ties. */
export async function orderHistory(
  { db, shopperId }: ShopperContext,
  page: Page,
  sortFields: string,
): Promise<{ total: number; orders: Order[] }> {
  let query = db
    .selectFrom('orders')
    .selectAll()
    .where('shopper_id', '=', shopperId)
    .where('status', '<>', 'DRAFT');
  for (const key of new Set(sortFields.match(/[^\s,]+/g))) {
    const column = SORT_COLUMNS.get(key.replace(/^[-+]/, ''));
    if (!column) {
      const known = [...SORT_COLUMNS.keys()].join(', ');
      throw new StoregraphError(
        'BAD_USER_INPUT',
        `Orders cannot be sorted by ${quote(key)}. Known: ${known}.`,
      );
    }
    const direction = key.startsWith('-') ? 'desc' : 'asc';
    // Numbers are text, in which 10000 would come before 9999.
    if (column === 'number') query = query.orderBy(({ fn }) => fn('length', ['number']), direction);
    query = query.orderBy(column, direction);
  }
  const { total, rows } = await readPage(query.orderBy('position', 'desc'), page);
  return { total, orders: rows.map(orderOf) };
}
