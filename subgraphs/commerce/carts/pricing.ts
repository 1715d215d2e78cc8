import { defaultScope } from '../../../shared/channels/channels.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import type { Stock } from '../../../shared/feeds/inventory.js';
import { MAX_MINOR_UNITS, roundedMinorUnits, sum } from '../../../shared/money.js';
import { type AppliedDiscount, applyDiscounts } from '../discounts/apply-discounts.js';
import { readDiscountCodes } from '../discounts/uses.js';
import type { Discount } from '../generated/graph.js';
import { type Market, presentAmount } from '../market.js';
import type { ShopperContext } from '../shopper-context.js';
import type { Cart } from './cart-table.js';
import type { CartEntry } from './entries.js';
import { type PricedItem, type PricedItems, readPricedItems } from './priced-items.js';

/** An entry with its prices, in minor units. */
export interface PricedLine extends CartEntry {
  readonly listPrice: number;
  readonly unitPrice: number;
  readonly taxClass?: string;
  readonly stock?: Stock;
}

/** A cart's prices and discounts at one moment, without the entries that have no price. */
export interface CartPricing {
  readonly market: Market;
  readonly lines: readonly PricedLine[];
  readonly discounts: readonly AppliedDiscount[];
}

export interface PricedCart extends PricedItems {
  readonly cart: Cart;
  readonly pricing: CartPricing;
  /** Why an entry cannot be ordered, by its id. */
  readonly problems: ReadonlyMap<string, StoregraphError>;
}

/** Leaves room for tax of up to 100% and for shipping. */
const MAX_SUBTOTAL = MAX_MINOR_UNITS / 4;

export const lineTotal = ({ unitPrice, quantity }: PricedLine): number => unitPrice * quantity;

export const listTotalOf = (lines: readonly PricedLine[]): number =>
  sum(lines.map(({ listPrice, quantity }) => listPrice * quantity));

export const subtotalOf = ({ lines }: CartPricing): number => sum(lines.map(lineTotal));

export const discountOf = ({ discounts }: CartPricing): number =>
  sum(discounts.flatMap(({ shares }) => shares));

function lineOf(entry: CartEntry, item: PricedItem): PricedLine {
  const { name, currency, taxClass, supply } = item;
  const listPrice = roundedMinorUnits(item.listPrice, currency);
  const unitPrice = roundedMinorUnits(item.purchasePrice, currency);
  return { ...entry, name, listPrice, unitPrice, taxClass, stock: supply?.stock };
}

/** Entries that share a supply are counted together. */
function shortageOf(item: PricedItem, entries: readonly CartEntry[], items: ReadonlyMap<string, PricedItem>) {
  const { name, supply } = item;
  const sharingStock = entries.filter(({ id }) => items.get(id)?.supply === supply);
  if (!supply || sum(sharingStock.map(({ quantity }) => quantity)) <= supply.left) return undefined;
  const message = supply.left
    ? `We have only ${supply.left} of ${quote(name)}.`
    : `${quote(name)} is sold out.`;
  return new StoregraphError('OUT_OF_STOCK', message);
}

export async function priceCart(context: ShopperContext, cart: Cart): Promise<PricedCart> {
  const { items, ledger } = await readPricedItems(context, cart.entries);
  const { channel, locale } = context.scope;
  const [{ currency } = context.scope] = items.values();
  const market = { channel, locale, currency, homeCurrency: defaultScope(context.config).currency };
  const lines: PricedLine[] = [];
  const problems = new Map<string, StoregraphError>();

  for (const entry of cart.entries) {
    const item = items.get(entry.id);
    if (item?.currency !== currency) {
      const why = item ? `is not sold in ${currency}` : 'is no longer available';
      problems.set(entry.id, new StoregraphError('ITEM_UNAVAILABLE', `${quote(entry.name)} ${why}.`));
      continue;
    }
    const line = lineOf(entry, item);
    if (listTotalOf([...lines, line]) > MAX_SUBTOTAL) {
      const message = `${quote(line.name)} takes the cart past the largest total that can be paid.`;
      problems.set(entry.id, new StoregraphError('LIMIT_EXCEEDED', message));
      continue;
    }
    lines.push(line);
    const shortage = cart.state === 'ACTIVE' && shortageOf(item, cart.entries, items);
    if (shortage) problems.set(entry.id, shortage);
  }

  const discounts = applyDiscounts(
    await readDiscountCodes(context, cart.codes, cart.email),
    lines.map(lineTotal),
    market,
    Date.now(),
  );
  return { cart, pricing: { market, lines, discounts }, problems, items, ledger };
}

export function presentDiscounts({ market, lines, discounts }: CartPricing): Discount[] {
  return discounts.map(({ code, percent, shares, problem }) => ({
    code,
    problem,
    type: 'Cart',
    targetIds: lines.filter((_, index) => shares[index]).map(({ id }) => id),
    value: {
      type: percent ? 'relative' : 'absolute',
      numericalAmount: percent,
      moneyAmounts: [presentAmount(market, sum(shares))],
    },
  }));
}
