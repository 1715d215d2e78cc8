import { randomUUID } from 'node:crypto';
import { newEmail } from './customers.js';
import { Shopper } from './shopper.js';

const ORDER = `{ id number revision status paymentState email trackingNumber total { amount } refunded { amount }
  shippingAddress { streetAddress city country } parcels { id trackingNumber lines { quantity } }
  lines { id productId progress { toShip shipped withdrawn returned refunded } } history { event by detail } }`;

/** Writes a value as GraphQL does, with bare keys. */
const literal = (value) => JSON.stringify(value).replace(/(?<=[{,])"(\w+)":/g, '$1:');

/** An order as staff work on it. `lines` are given as `{ productId: quantity }`. */
export class StaffOrder {
  shop;
  shopper;
  key;
  id;
  number;
  email;

  /** Places an order for a new guest, unless a shopper is given. It is paid outside the shop, unless `paid` is false. */
  static async place(
    shop,
    items,
    { shopper = undefined, codes = [], paid = true, key = shop.adminKey, ...details } = {},
  ) {
    const buyer = shopper ?? (await Shopper.guest(shop));
    const email = details.email ?? buyer.email ?? newEmail();
    for (const [itemId, quantity] of Object.entries(items)) await buyer.add(itemId, quantity);
    if (codes.length > 0) await buyer.applyCodes(...codes);
    const { id, orderNumber: number } = await buyer.buy({}, { email, ...details });
    const order = Object.assign(new StaffOrder(), { shop, shopper: buyer, key, id, number, email });
    if (paid) await order.step('recordOrderPayment');
    return order;
  }

  async read() {
    return (await this.shop.admin(`{ order(id: "${this.id}") ${ORDER} }`, {}, this.key)).order;
  }

  async step(mutation, { lines = undefined, ...args } = {}) {
    const stored = lines && (await this.read()).lines;
    const chosen = Object.entries(lines ?? {}).map(([productId, quantity]) => ({
      lineId: stored.find((line) => line.productId === productId)?.id ?? productId,
      quantity,
    }));
    const written = literal({ id: this.id, ...args, lines: lines && chosen }).slice(1, -1);
    return (await this.shop.admin(`mutation { done: ${mutation}(${written}) ${ORDER} }`, {}, this.key)).done;
  }

  refund(args) {
    return this.step('refundOrder', { idempotencyKey: randomUUID(), ...args });
  }
}
