import { defaultScope } from '../../../shared/channels/channels.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import type { Stock } from '../../../shared/feeds/inventory.js';
import { MAX_MINOR_UNITS, roundedMinorUnits, sum } from '../../../shared/money.js';
import { type AppliedDiscount, applyDiscounts, type DiscountCode } from '../discounts/apply-discounts.js';
import { discountSettings } from '../discounts/settings.js';
import { usesOf } from '../discounts/uses.js';
import type { Discount } from '../generated/graph.js';
import type { Market } from '../market.js';
import { presentAmount } from '../market.js';
import type { ShopperContext } from '../shopper-context.js';
import type { Cart } from './cart-table.js';
import type { CartEntry } from './entries.js';
import { type PricedItem, readPricedItems } from './priced-items.js';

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

export interface PricedCart {
  readonly cart: Cart;
  readonly pricing: CartPricing;
  /** Why an entry cannot be ordered, by its id. */
  readonly problems: ReadonlyMap<string, StoregraphError>;
}

/** Leaves room for tax of up to 100% and for shipping. */
const MAX_SUBTOTAL = MAX_MINOR_UNITS / 4;

export const lineTotal = ({ unitPrice, quantity }: PricedLine): number => unitPrice * quantity;

export const subtotalOf = ({ lines }: CartPricing): number => sum(lines.map(lineTotal));

export const discountOf = ({ discounts }: CartPricing): number =>
  sum(discounts.flatMap(({ shares }) => shares));

function lineOf(entry: CartEntry, item: PricedItem): PricedLine {
  const { name, currency, taxClass, stockLevel } = item;
  const listPrice = roundedMinorUnits(item.listPrice, currency);
  const unitPrice = roundedMinorUnits(item.purchasePrice, currency);
  return { ...entry, name, listPrice, unitPrice, taxClass, stock: stockLevel?.stock };
}

/** Entries that share a stock level are counted together. */
function shortageOf(item: PricedItem, entries: readonly CartEntry[], items: ReadonlyMap<string, PricedItem>) {
  const { name, stockLevel } = item;
  const sharingStock = entries.filter(({ id }) => items.get(id)?.stockLevel === stockLevel);
  if (!stockLevel || sum(sharingStock.map(({ quantity }) => quantity)) <= stockLevel.left) return undefined;
  const message = stockLevel.left
    ? `We have only ${stockLevel.left} of ${quote(name)}.`
    : `${quote(name)} is sold out.`;
  return new StoregraphError('OUT_OF_STOCK', message);
}

async function readDiscountCodes(
  { db, config }: ShopperContext,
  codes: readonly string[],
): Promise<DiscountCode[]> {
  const discountCodes: DiscountCode[] = [];
  for (const code of codes) {
    const rule = config.get(discountSettings).get(code);
    discountCodes.push({ code, rule, uses: rule?.maxUses ? await usesOf(db, code) : 0 });
  }
  return discountCodes;
}

export async function priceCart(context: ShopperContext, cart: Cart): Promise<PricedCart> {
  const items = await readPricedItems(context, cart.entries);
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
    if (sum([...lines, line].map(({ listPrice, quantity }) => listPrice * quantity)) > MAX_SUBTOTAL) {
      const message = `${quote(line.name)} takes the cart past the largest total that can be paid.`;
      problems.set(entry.id, new StoregraphError('LIMIT_EXCEEDED', message));
      continue;
    }
    lines.push(line);
    const shortage = cart.state === 'ACTIVE' && shortageOf(item, cart.entries, items);
    if (shortage) problems.set(entry.id, shortage);
  }

  const discounts = applyDiscounts(
    await readDiscountCodes(context, cart.codes),
    lines.map(lineTotal),
    market,
    Date.now(),
  );
  return { cart, pricing: { market, lines, discounts }, problems };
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
