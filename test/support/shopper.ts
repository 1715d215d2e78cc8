import { newCustomer, OUTCOME, PASSWORD } from './customers.js';

export const ADDRESS = {
  firstName: 'Ada',
  lastName: 'Byron',
  streetAddress: '1 Main St',
  city: 'Albany',
  state: 'NY',
  postalCode: '12207',
  country: 'US',
};

const PRICE = '{ moneyAmounts { amount currency } }';
const ITEM = '{ itemId { id code } displayName }';
const DISCOUNTS = `discounts { code problem targetIds value { type numericalAmount moneyAmounts { amount } } }`;
const CART = `{ id active state revision totalQuantity totalListPrice ${PRICE} totalPurchasePrice ${PRICE} ${DISCOUNTS}
  entries { id quantity problem purchasePrice ${PRICE} customAttrs { name values } items ${ITEM} } }`;
const ORDER = `{ id orderNumber draft status paymentState shipmentState shipMethod trackingNumber email ${DISCOUNTS}
  shippingAddress { id city country } billingAddress { id city } shipAmount { amount } taxAmount { amount }
  totalAmount { amount currency displayValue } orderItems { id quantity totalPrice ${PRICE} item ${ITEM} } }`;
const PAYMENT = '{ id amount currency state orderId provider redirectUrl message }';

export const amountOf = (price) => price.moneyAmounts[0].amount;

/** A cart or wishlist as `[code, quantity]` pairs. */
export const contentsOf = ({ entries }) =>
  entries.map(({ items, quantity }) => [items[0].itemId.code, quantity]);

/** One shopper's side of the graph. */
export class Shopper {
  readonly shop;
  who;
  email?: string;
  id?: string;

  constructor(shop, who) {
    this.shop = shop;
    this.who = who;
  }

  static async guest(shop, headers = {}) {
    return new Shopper(shop, { ...headers, ...(await shop.signIn({}, headers)) });
  }

  static async customer(shop) {
    const { who, id, email } = await newCustomer(shop);
    return Object.assign(new Shopper(shop, who), { id, email });
  }

  /** Signs in with this shopper's token as the previous one. */
  async signInAs({ email }, authHint = {}) {
    const who = await this.shop.signIn({ username: email, password: PASSWORD, authHint }, this.who);
    return new Shopper(this.shop, who);
  }

  /** The one root field of an operation. */
  async ask(operation, variables = {}) {
    return Object.values(await this.shop.query(operation, variables, this.who))[0];
  }

  /** Runs a mutation whose one argument is named after it. */
  mutate(name, input, selection) {
    const type = `${name[0].toUpperCase()}${name.slice(1)}Input!`;
    return this.ask(
      `mutation($input: ${type}) { ${name}(${name}Input: $input) { ${OUTCOME} ${selection} } }`,
      { input },
    );
  }

  changeCart(name, input) {
    return this.mutate(name, input, `cart ${CART}`);
  }

  add(itemId, quantity = 1, rest = {}) {
    return this.changeCart('addToCart', { itemId, quantity, ...rest });
  }

  async applyCodes(...discountCodes) {
    return this.changeCart('updateCart', { cartId: (await this.cart()).id, discountCodes });
  }

  cart(id = undefined) {
    return this.ask(`query($id: String) { getCart(id: $id) ${CART} }`, { id });
  }

  removeCart(id) {
    return this.ask(`mutation($id: String) { removeCart(cartId: $id) { ${OUTCOME} cart ${CART} } }`, { id });
  }

  reorder(id) {
    return this.ask(
      `mutation($id: String!) { updateCartByOrder(orderId: $id) { ${OUTCOME} cart ${CART} } }`,
      { id },
    );
  }

  async checkOut(cartId = undefined) {
    const id = cartId ?? (await this.cart()).id;
    return this.ask(`mutation($id: String!) { checkOut(cartId: $id) { ${OUTCOME} order ${ORDER} } }`, { id });
  }

  setDetails(id, details) {
    return this.mutate('setOrderDetails', { id, ...details }, `order ${ORDER}`);
  }

  place(id, number = undefined) {
    const mutation = `mutation($id: String!, $number: String) {
      placeOrder(id: $id, orderNumber: $number) { ${OUTCOME} order ${ORDER} }
    }`;
    return this.ask(mutation, { id, number });
  }

  /** Adds the items, given as `{ reference: quantity }`, and returns a draft that is ready to be placed. */
  async draft(items = {}, details = {}) {
    for (const [itemId, quantity] of Object.entries(items)) await this.add(itemId, quantity);
    const { order } = await this.checkOut();
    return (await this.setDetails(order.id, { shipmentAddress: { address: ADDRESS }, ...details })).order;
  }

  async buy(items, details = {}) {
    const { order, message } = await this.place((await this.draft(items, details)).id);
    if (!order) throw new Error(message);
    return order;
  }

  cancel(id) {
    return this.ask(`mutation($id: String!) { cancelOrder(id: $id) { ${OUTCOME} order ${ORDER} } }`, { id });
  }

  order(id) {
    return this.ask(`query($id: String!) { getOrderById(id: $id) ${ORDER} }`, { id });
  }

  orders(args = {}) {
    const query = `query($offset: Int, $limit: Int, $sort: String) {
      findOrders(offset: $offset, limit: $limit, sortFields: $sort) { offset count total orders ${ORDER} }
    }`;
    return this.ask(query, args);
  }

  /** Pays the order's total, unless `input` says otherwise. */
  pay({ id, totalAmount }, input = {}) {
    return this.ask(`mutation($input: PaymentInput) { makePayment(paymentInput: $input) ${PAYMENT} }`, {
      input: { orderId: id, moneyAmount: totalAmount?.[0].amount, ...input },
    });
  }

  payments() {
    return this.ask(`{ payments ${PAYMENT} }`);
  }
}

/** Runs an admin mutation on an order or a payment. */
export async function manage(shop, mutation, id, selection = 'id') {
  return (await shop.admin(`mutation($id: String!) { ${mutation}(id: $id) { ${selection} } }`, { id }))[
    mutation
  ];
}

/** What search shows as left of a product's first variant. */
export async function unitsShown(client, id) {
  const query =
    'query($id: String!) { findItemById(id: $id) { variants { availability { availableQuantity } } } }';
  return (await client.query(query, { id })).findItemById.variants[0].availability.availableQuantity;
}

/** A product's first `inventory` value, as the admin API has it. */
export async function stockLevel(shop, id) {
  return (await shop.admin('query($id: String!) { stock(productId: $id) { onHand held free } }', { id }))
    .stock[0];
}

/** A product with one variant, `<id>-1`, of which there are `inventory` units. */
export const stocked = (id, price, inventory) => ({
  op: 'add',
  path: `/products/${id}`,
  value: { attributes: { title: id, price }, variants: { [`${id}-1`]: { attributes: { inventory } } } },
});
