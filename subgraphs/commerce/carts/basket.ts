import { defaultScope } from '../../../shared/channels/channels.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import type { Stock } from '../../../shared/feeds/inventory.js';
import { MAX_MINOR_UNITS, roundedMinorUnits, sum } from '../../../shared/money.js';
import { type AppliedDiscount, applyDiscounts, type Coupon } from '../discounts/apply-discounts.js';
import { discountSettings } from '../discounts/settings.js';
import { usesOf } from '../discounts/uses.js';
import type { Market } from '../shopping/market.js';
import type { Visit } from '../shopping/visit.js';
import type { Cart } from './cart-table.js';
import type { Entry } from './entries.js';
import { readWares, type Ware } from './wares.js';

/** An entry with its prices, in minor units. */
export interface Line extends Entry {
  readonly listPrice: number;
  readonly unitPrice: number;
  readonly taxClass?: string;
  readonly stock?: Stock;
}

/** What a cart comes to at one moment. It leaves out the entries that have no price. */
export interface Basket {
  readonly market: Market;
  readonly lines: readonly Line[];
  readonly discounts: readonly AppliedDiscount[];
}

export interface PricedCart {
  readonly cart: Cart;
  readonly basket: Basket;
  /** Why an entry cannot be ordered, by its id. */
  readonly problems: ReadonlyMap<string, StoregraphError>;
}

/** Leaves room for tax of up to 100% and for shipping. */
const MAX_SUBTOTAL = MAX_MINOR_UNITS / 4;

export const lineTotal = ({ unitPrice, quantity }: Line): number => unitPrice * quantity;

export const subtotalOf = ({ lines }: Basket): number => sum(lines.map(lineTotal));

export const discountOf = ({ discounts }: Basket): number => sum(discounts.flatMap(({ shares }) => shares));

function lineOf(entry: Entry, ware: Ware): Line {
  const { name, currency, taxClass, supply } = ware;
  const listPrice = roundedMinorUnits(ware.listPrice, currency);
  const unitPrice = roundedMinorUnits(ware.purchasePrice, currency);
  return { ...entry, name, listPrice, unitPrice, taxClass, stock: supply?.stock };
}

/** Entries that draw on one supply are counted together. */
function shortageOf(ware: Ware, entries: readonly Entry[], wares: ReadonlyMap<string, Ware>) {
  const { name, supply } = ware;
  const rivals = entries.filter(({ id }) => wares.get(id)?.supply === supply);
  if (!supply || sum(rivals.map(({ quantity }) => quantity)) <= supply.left) return undefined;
  const message = supply.left
    ? `We have only ${supply.left} of ${quote(name)}.`
    : `${quote(name)} is sold out.`;
  return new StoregraphError('OUT_OF_STOCK', message);
}

async function couponsOf({ db, config }: Visit, codes: readonly string[]): Promise<Coupon[]> {
  const coupons: Coupon[] = [];
  for (const code of codes) {
    const rule = config.get(discountSettings).get(code);
    coupons.push({ code, rule, uses: rule?.maxUses ? await usesOf(db, code) : 0 });
  }
  return coupons;
}

export async function priceCart(visit: Visit, cart: Cart): Promise<PricedCart> {
  const wares = await readWares(visit, cart.entries);
  const { channel, locale } = visit.scope;
  const [{ currency } = visit.scope] = wares.values();
  const market = { channel, locale, currency, homeCurrency: defaultScope(visit.config).currency };
  const lines: Line[] = [];
  const problems = new Map<string, StoregraphError>();

  for (const entry of cart.entries) {
    const ware = wares.get(entry.id);
    if (ware?.currency !== currency) {
      const why = ware ? `is not sold in ${currency}` : 'is no longer available';
      problems.set(entry.id, new StoregraphError('ITEM_UNAVAILABLE', `${quote(entry.name)} ${why}.`));
      continue;
    }
    const line = lineOf(entry, ware);
    if (sum([...lines, line].map(({ listPrice, quantity }) => listPrice * quantity)) > MAX_SUBTOTAL) {
      const message = `${quote(line.name)} takes the cart past the largest total that can be paid.`;
      problems.set(entry.id, new StoregraphError('LIMIT_EXCEEDED', message));
      continue;
    }
    lines.push(line);
    const shortage = cart.state === 'ACTIVE' && shortageOf(ware, cart.entries, wares);
    if (shortage) problems.set(entry.id, shortage);
  }

  const discounts = applyDiscounts(
    await couponsOf(visit, cart.codes),
    lines.map(lineTotal),
    market,
    Date.now(),
  );
  return { cart, basket: { market, lines, discounts }, problems };
}
