// One row for each tax rate of each order and refund. So the columns are the same for every period, and each sums up.
import { stringify } from 'csv-stringify/sync';
import type { Queries } from '../../../shared/database/tables.js';
import { StoregraphError } from '../../../shared/errors.js';
import { exponentOf, majorUnits, sum } from '../../../shared/money.js';
import type { CsvPage } from '../generated/admin.js';
import { hasEnded, type Order, wasOrderPaid } from '../orders/order.js';
import { orderOf } from '../orders/order-table.js';
import { partsOfOrder, type RatePart, splitRefunds } from '../orders/refund-amounts.js';
import { allPayments, receivedOf, wasPaid } from '../payment-records/payment-table.js';
import { type RefundRow, refundsOfOrders } from '../payment-records/refund-tables.js';
import { isoTime } from '../rows.js';

const PAGE_SIZE = 500;

const COLUMNS = [
  ...[
    'type',
    'date',
    'order',
    'status',
    'payment_state',
    'channel',
    'email',
    'name',
    'company',
    'country',
    'state',
  ],
  ...['currency', 'tax_rate', 'net', 'tax', 'gross', 'shipping', 'discount', 'codes', 'reason'],
] as const;

type Row = { readonly [Column in (typeof COLUMNS)[number]]?: string };

/** In epoch milliseconds, without its end. */
export interface Period {
  readonly from: number;
  readonly before: number;
}

/** Prevents CSV injection. The library's own escaping would also turn each negative amount into text. */
function asText(text: string | null | undefined): string | undefined {
  // Where the list separator is a semicolon, a spreadsheet starts a new cell after one, even inside quotes.
  return text?.replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
}

const decimal = (minorUnits: number, currency: string): string =>
  majorUnits({ minorUnits, currency }).toFixed(exponentOf(currency));

function rowsOf(order: Order, own: Row, currency: string, parts: readonly RatePart[], sign: 1 | -1): Row[] {
  const { billingAddress: payer, shippingAddress: to } = order;
  return (parts.length > 0 ? parts : [{ gross: 0, tax: 0 }]).map(({ rate, gross, tax }: RatePart) => ({
    order: asText(order.number),
    status: order.status,
    payment_state: order.paymentState,
    channel: asText(order.totals.market.channel),
    email: asText(order.email),
    name: asText([payer?.firstName, payer?.lastName].filter(Boolean).join(' ')),
    company: asText(payer?.company),
    country: to?.country,
    state: asText(to?.state),
    currency,
    tax_rate: rate?.toString(),
    net: decimal(sign * (gross - tax), currency),
    tax: decimal(sign * tax, currency),
    gross: decimal(sign * gross, currency),
    ...own,
  }));
}

function orderRows(order: Order): Row[] {
  if (hasEnded(order) && !wasOrderPaid(order)) return [];
  const { totals } = order;
  const { currency } = totals.market;
  const own = {
    type: 'order',
    date: isoTime(order.createdAt),
    codes: asText(totals.discounts.map(({ code }) => code).join(' ')),
  };
  const once = {
    shipping: decimal(totals.shipping?.price ?? 0, currency),
    discount: decimal(totals.discount, currency),
  };
  return rowsOf(order, own, currency, partsOfOrder(totals), 1).map((row, index) =>
    index === 0 ? { ...row, ...once } : row,
  );
}

/** A refund's tax depends on the earlier refunds of its order, which may lie before the period. */
async function refundRows(
  db: Queries,
  page: readonly (RefundRow & { order_id: string | null })[],
): Promise<Row[]> {
  const ids = [...new Set(page.flatMap(({ order_id }) => order_id ?? []))];
  if (ids.length === 0) return [];
  const orders = (await db.selectFrom('orders').selectAll().where('id', 'in', ids).execute()).map(orderOf);
  const payments = (await allPayments(db).where('order_id', 'in', ids).execute()).filter(wasPaid);
  const succeeded = (await refundsOfOrders(db, ids)).filter(({ state }) => state === 'SUCCEEDED');

  return page.flatMap((refund) => {
    const order = orders.find(({ id }) => id === refund.order_id);
    if (!order) return [];
    const { total, market } = order.totals;
    const isOwn = (row: { order_id: string | null }, currency: string) =>
      row.order_id === order.id && currency === market.currency;
    const paid = sum(
      payments.filter((it) => isOwn(it, receivedOf(it).currency)).map((it) => receivedOf(it).minorUnits),
    );
    const split = splitRefunds(
      order.totals,
      succeeded.filter((it) => isOwn(it, it.currency)),
      paid - total,
    );
    const own = { type: 'refund', date: isoTime(refund.created_at), reason: asText(refund.reason) };
    return rowsOf(
      order,
      own,
      refund.currency,
      split.get(refund.id) ?? [{ gross: refund.minor_units, tax: 0 }],
      -1,
    );
  });
}

interface Rows {
  readonly rows: readonly Row[];
  readonly next?: string;
}

async function nextOrders(db: Queries, { from, before }: Period, at: number, key: string): Promise<Rows> {
  const page = await db
    .selectFrom('orders')
    .selectAll()
    .where('created_at', '>=', Math.max(from, at))
    .where('created_at', '<', before)
    .where('status', '<>', 'DRAFT')
    .where((eb) => eb('created_at', '>', at).or('position', '>', Number(key) || 0))
    .orderBy('created_at')
    .orderBy('position')
    .limit(PAGE_SIZE)
    .execute();
  const last = page[PAGE_SIZE - 1];
  return {
    rows: page.map(orderOf).flatMap(orderRows),
    next: last ? `orders:${last.created_at}:${last.position}` : 'refunds:0:',
  };
}

async function nextRefunds(db: Queries, { from, before }: Period, at: number, key: string): Promise<Rows> {
  const page = await db
    .selectFrom('refunds')
    .innerJoin('payments', 'payments.id', 'refunds.payment_id')
    .selectAll('refunds')
    .select('order_id')
    .where('refunds.created_at', '>=', Math.max(from, at))
    .where('refunds.created_at', '<', before)
    .where('refunds.state', '=', 'SUCCEEDED')
    .where('refunds.minor_units', '>', 0)
    .where((eb) => eb('refunds.created_at', '>', at).or('refunds.id', '>', key))
    .orderBy('refunds.created_at')
    .orderBy('refunds.id')
    .limit(PAGE_SIZE)
    .execute();
  const last = page[PAGE_SIZE - 1];
  return { rows: await refundRows(db, page), next: last && `refunds:${last.created_at}:${last.id}` };
}

/** One part of the file, by keyset pagination: the orders first, and then the refunds. */
export async function exportOrders(db: Queries, period: Period, after: string | undefined): Promise<CsvPage> {
  const [, kind, at, key = ''] =
    /^(orders|refunds):(\d{1,15}):(\d{0,15}|[\da-f-]{36})$/.exec(after ?? 'orders:0:') ?? [];
  if (!kind) throw new StoregraphError('BAD_USER_INPUT', 'Give as after the next of the part before.');
  const { rows, next } = await (kind === 'orders' ? nextOrders : nextRefunds)(db, period, Number(at), key);
  // The byte order mark makes Excel read the file as UTF-8.
  const isFirst = after === undefined;
  return {
    csv: stringify([...rows], {
      columns: [...COLUMNS],
      header: isFirst,
      bom: isFirst,
      record_delimiter: 'windows',
      quoted_match: /[\r\n]/,
    }),
    next,
  };
}
