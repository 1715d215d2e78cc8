import { randomUUID } from 'node:crypto';
import { product, Shop } from './shop.js';
import { Shopper } from './shopper.js';

export const usd = (minorUnits) => ({ minorUnits, currency: 'USD' });

const AMOUNT = '{ minorUnits currency }';
const PAYMENT = `{ id state provider reference attention cancelled received ${AMOUNT} refunded ${AMOUNT} refundable ${AMOUNT}
  refunds { state reference reason message by amount ${AMOUNT} } disputes { state reference reason amount ${AMOUNT} } }`;

/** An order and its payments, as the shop's staff see them. */
export async function booksOf(shop, { id }) {
  const query = `query($id: String!) { order(id: $id) { status paymentState refunded ${AMOUNT} payments ${PAYMENT} } }`;
  return (await shop.admin(query, { id })).order;
}

export async function refund(shop, { id }, amount = undefined, key = undefined, reason = undefined) {
  const mutation = `mutation($id: String!, $amount: Float, $key: String, $reason: String) {
    refundPayment(id: $id, amount: $amount, idempotencyKey: $key, reason: $reason) ${PAYMENT} }`;
  return (await shop.admin(mutation, { id, amount, key, reason })).refundPayment;
}

/** Its token is the state that `start` answers with, and its callbacks are plain JSON. */
const BASIC = {
  async start({ token = 'PENDING' }) {
    if (token === 'unreachable') throw new Error('No route to the processor');
    return { state: token, redirectUrl: 'https://pay.example/page' };
  },
  verifyCallback: async ({ body }) => JSON.parse(body),
  refund: async () => undefined,
};

/**
 * A shop that sells a mug for 20.00, with provider modules whose methods a test supplies.
 * `calls` lists what they are asked, as `[provider, method, request]`.
 */
export async function shopWithProviders(providers, settings = {}) {
  const shop = new Shop();
  const calls = [];
  const slot = randomUUID();
  shop.file('config/provider.mjs', 'export default ({ slot, name }) => globalThis[slot][name];');
  globalThis[slot] = {};
  const modules = {};
  for (const [name, overrides] of Object.entries(providers)) {
    const noted = ([method, value]) => [
      method,
      typeof value === 'function'
        ? (request) => calls.push([name, method, request]) && value(request)
        : value,
    ];
    globalThis[slot][name] = Object.fromEntries(Object.entries({ ...BASIC, ...overrides }).map(noted));
    modules[name] = { module: './provider.mjs', options: { slot, name } };
  }
  shop.configure({ payments: { providers: modules, ...settings }, limits: { rate: false } });
  await shop.import([product('mug', { title: 'Mug', price: 20 })]);
  await shop.serve({ topology: 'in process' });
  delete globalThis[slot];

  return Object.assign(shop, {
    callsFor: ({ id }, method) =>
      calls.filter((call) => call[1] === method && call[2].payment.id === id).map((call) => call[2]),
    async callBack({ id, provider }, update) {
      return (await shop.request('POST', `/payments/callback/${provider}`, { paymentId: id, ...update }))
        .status;
    },
    async ordered() {
      const guest = await Shopper.guest(shop);
      return { guest, order: await guest.buy({ mug: 1 }) };
    },
  });
}
