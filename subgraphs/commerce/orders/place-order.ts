import type { Transaction } from '../../../shared/database/database.js';
import type { Queries } from '../../../shared/database/tables.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import { requireActiveCart } from '../carts/cart-changes.js';
import { saveCart } from '../carts/cart-table.js';
import { isSameEntry } from '../carts/entries.js';
import { discountSettings } from '../discounts/settings.js';
import { formatMinorUnits } from '../market.js';
import type { ShopperContext } from '../shopper-context.js';
import { contactOf, orderablePricing, requireOwnOrder, totalsOf } from './checkout.js';
import { deadlineOf, type OnlinePayment } from './deadline.js';
import { openOrder } from './life-cycle.js';
import type { Order } from './order.js';
import { newAccessKey, siteUrlOf } from './order-link.js';
import { findOrderBy, isOrderNumber } from './order-table.js';
import { requireDetails } from './required-details.js';
import { type OrderDetail, orderSettings } from './settings.js';
import type { OrderTotals } from './totals.js';

const FIRST_NUMBER = 1001;

/** The first difference between the totals that the shopper saw and the current ones, as a sentence. */
function changeBetween(seen: OrderTotals, now: OrderTotals): string | undefined {
  const cartChanged = 'Your cart has changed.';
  if (seen.lines.length !== now.lines.length) return cartChanged;
  for (const [index, line] of now.lines.entries()) {
    const before = seen.lines[index];
    if (!before || !isSameEntry(before, line) || before.quantity !== line.quantity) return cartChanged;
    if (before.unitPrice !== line.unitPrice || seen.market.currency !== now.market.currency) {
      const [was, is] = [
        formatMinorUnits(seen.market, before.unitPrice),
        formatMinorUnits(now.market, line.unitPrice),
      ];
      return `The price of ${quote(line.name)} has gone from ${was} to ${is}.`;
    }
  }
  const dropped = seen.discounts.find(({ code }) => !now.discounts.some((other) => other.code === code));
  if (dropped) return `The code ${quote(dropped.code)} no longer applies.`;
  if (seen.shipping?.id !== now.shipping?.id) return 'The shipping method has changed.';
  return seen.total === now.total ? undefined : 'The discounts, shipping or tax have changed.';
}

/** A refusal leaves the draft as it was, so that a second click or a retry cannot accept a new total unseen. */
function requireUnchanged(seen: OrderTotals, now: OrderTotals): void {
  const change = changeBetween(seen, now);
  if (!change) return;
  const next = `The total is now ${formatMinorUnits(now.market, now.total)}. Check out again to accept it.`;
  throw new StoregraphError('ORDER_CHANGED', `${change} ${next}`);
}

/** A number that the shopper chooses takes no place in the shop's sequence. */
async function numberFor(
  db: Queries,
  wanted?: string | null,
): Promise<Pick<Order, 'number' | 'position' | 'sequence'>> {
  const last = await db
    .selectNoFrom(
      (['position', 'sequence'] as const).map((column) =>
        db
          .selectFrom('orders')
          .select(({ fn }) => fn.max(column).as('last'))
          .as(column),
      ),
    )
    .executeTakeFirstOrThrow();
  const position = (last.position ?? 0) + 1;
  if (!wanted) {
    let sequence = last.sequence ? last.sequence + 1 : FIRST_NUMBER;
    while (await findOrderBy(db, 'number', String(sequence))) sequence++;
    return { number: String(sequence), position, sequence };
  }
  if (!isOrderNumber(wanted)) {
    const rule = 'An order number has up to 64 letters, digits, dots, slashes, hyphens and underscores.';
    throw new StoregraphError('BAD_USER_INPUT', rule);
  }
  if (await findOrderBy(db, 'number', wanted)) {
    throw new StoregraphError('CONFLICT', `The order number ${quote(wanted)} is taken.`);
  }
  return { number: wanted, position };
}

/** What holds where the configuration is silent. */
export interface OrderDefaults {
  readonly require: readonly OrderDetail[];
  /** Where this server serves the sample storefront, if it does. */
  storefrontUrl?(): string | undefined;
  /** What an order awaits until a payment starts. Undefined when that is not an online payment. */
  awaitedPayment(paymentMethodId: string | undefined): OnlinePayment | undefined;
}

/** A guest is told from the next only by their email address, so a code that is limited per customer needs one. */
function requiredDetails(
  { config }: ShopperContext,
  { totals }: Order,
  defaults: OrderDefaults,
): readonly OrderDetail[] {
  const required = config.get(orderSettings).require ?? defaults.require;
  const rules = config.get(discountSettings);
  return totals.discounts.some(({ code }) => rules.get(code)?.maxUsesPerCustomer)
    ? ['email', ...required]
    : required;
}

export async function placeOrder(
  context: ShopperContext<Transaction>,
  defaults: OrderDefaults,
  id: string,
  number?: string | null,
): Promise<Order> {
  const { db, config, scope } = context;
  const draft = await requireOwnOrder(context, id);
  if (draft.status !== 'DRAFT') return draft;

  const { shippingAddress, billingAddress = shippingAddress } = draft;
  if (!shippingAddress) throw new StoregraphError('ORDER_INCOMPLETE', 'Give a shipping address first.');
  if (!draft.totals.shipping)
    throw new StoregraphError('ORDER_INCOMPLETE', 'Choose a shipping method first.');
  const email = await contactOf(context, draft);
  requireDetails({ ...draft, email }, requiredDetails(context, draft, defaults));
  const cart = await requireActiveCart(context, draft.cartId);
  const { pricing, ledger } = await orderablePricing(context, cart, email);
  const totals = totalsOf(draft, pricing, config);
  requireUnchanged(draft.totals, totals);

  const createdAt = Date.now();
  await saveCart(context, { ...cart, state: 'ORDERED' });
  return openOrder(context, ledger, {
    ...draft,
    totals,
    billingAddress,
    catalog: scope.catalog,
    email,
    ...(await numberFor(db, number)),
    createdAt,
    accessKey: newAccessKey(),
    siteUrl: siteUrlOf(config, scope, defaults.storefrontUrl?.()),
    payBy: deadlineOf(config, createdAt, defaults.awaitedPayment(draft.paymentMethodId)),
  });
}
