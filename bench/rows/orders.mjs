// Whole orders a second on PostgreSQL, against another checkout. An order is a guest's sign-in, two cart lines of
// limited stock, checkout, an address, placing, and a payment that settles. A round ends once a webhook has had
// every event. Run the server with fsync off, since the proxy adds the time of a commit.
import assert from 'node:assert/strict';
import { randomBytes, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { Agent, createServer, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { slowPostgres } from '../slow-postgres.mjs';
import { compare, figure, interleave, timed } from '../statistics.mjs';

const SHOPPERS = 16;
const ORDERS_PER_ROUND = 200;
const PRODUCTS = 100;
/** order.placed, payment.created, payment.settled and order.paid. */
const EVENTS_PER_ORDER = 4;
const STALL_MS = 30_000;

const PROVIDER = "export default { start: async () => ({ state: 'SETTLED' }), async refund() {} };";
const ADDRESS = { lastName: 'Byron', streetAddress: '1 Main St', city: 'Albany', country: 'US' };

const ADD = `mutation($itemId: String!) { addToCart(addToCartInput: { itemId: $itemId }) { cart { id } } }`;
const CHECK_OUT = 'mutation($id: String!) { checkOut(cartId: $id) { order { id } } }';
const DETAILS = `mutation($id: String!, $address: AddressInput) {
  setOrderDetails(setOrderDetailsInput: { id: $id, email: "ada@example.com", shipmentAddress: { address: $address } }) { success }
}`;
const PLACE = 'mutation($id: String!) { placeOrder(id: $id) { order { totalAmount { amount } } } }';
const PAY = `mutation($id: String!, $amount: Float!, $key: String) {
  makePayment(paymentInput: { orderId: $id, moneyAmount: $amount, idempotencyKey: $key }) { state }
}`;

const agent = new Agent({ keepAlive: true, timeout: 1000 });

/** `fetch` would take much of the CPU that the server needs. */
async function post(url, body, headers) {
  const options = { method: 'POST', agent, headers: { 'content-type': 'application/json', ...headers } };
  const [response] = await once(request(url, options).end(JSON.stringify(body)), 'response');
  const answer = await json(response);
  assert(!answer.errors, JSON.stringify(answer));
  return answer;
}

async function buy({ url }, n) {
  const { authorization } = await post(`${url}/signin`, {});
  const headers = { authorization: `Bearer ${authorization}` };
  const run = async (query, variables) =>
    Object.values((await post(`${url}/graphql`, { query, variables }, headers)).data)[0];

  await run(ADD, { itemId: `p${n % PRODUCTS}` });
  const { cart } = await run(ADD, { itemId: `p${(n + 1) % PRODUCTS}` });
  const { id } = (await run(CHECK_OUT, cart)).order;
  await run(DETAILS, { id, address: ADDRESS });
  const [{ amount }] = (await run(PLACE, { id })).order.totalAmount;
  assert.equal((await run(PAY, { id, amount, key: id })).state, 'SETTLED');
}

async function runSql(url, statement) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

/** Polls `progress` until it returns `goal`, and fails when it stands still. */
async function untilReached(goal, progress, label) {
  let [last, movedAt] = [progress(), performance.now()];
  while (last !== goal) {
    await sleep(10);
    if (progress() !== last) [last, movedAt] = [progress(), performance.now()];
    else if (performance.now() - movedAt > STALL_MS)
      throw new Error(`${label} has stood at ${last} for ${STALL_MS / 1000} seconds. Expected ${goal}.`);
  }
}

/** Starts a checkout's server on a new database, and returns the function that measures one round. */
async function contender(bench, checkout, onEnd) {
  const name = `bench_${randomUUID().replaceAll('-', '')}`;
  await runSql(bench.postgres, `create database ${name}`);
  onEnd(() => runSql(bench.postgres, `drop database ${name} with (force)`));
  const proxy = await slowPostgres(Object.assign(new URL(bench.postgres), { pathname: name }).href);
  onEnd(proxy.close);

  // By id, since an event may be delivered twice.
  const events = new Set();
  const receiver = createServer((incoming, response) => {
    events.add(incoming.headers['webhook-id']);
    incoming.resume();
    response.end();
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  onEnd(() => receiver.close());

  const secret = randomBytes(32);
  const config = {
    payments: { providers: { card: { module: bench.scratchFile('provider.mjs') } } },
    webhooks: {
      erp: { url: `http://127.0.0.1:${receiver.address().port}`, secret: secret.toString('base64') },
    },
  };
  const keys = [{ kty: 'oct', kid: 'bench', k: secret.toString('base64url') }];
  const env = { DATABASE_URL: proxy.url, JWK_KEYSTORE: JSON.stringify({ keys }) };
  const shop = bench.newShop(config, { checkout, env });
  onEnd(() => shop.close());
  await shop.import(bench.scratchFile('stocked.jsonl'));
  await shop.serve();

  const label = checkout ? 'The other checkout' : 'This checkout';
  return async () => {
    const before = proxy.counts();
    let [started, paid] = [0, 0];
    async function shopper() {
      for (; started < ORDERS_PER_ROUND; paid++) await buy(shop, started++);
    }
    events.clear();
    const goal = `${ORDERS_PER_ROUND} orders and ${ORDERS_PER_ROUND * EVENTS_PER_ORDER} events`;
    const ms = await timed(() =>
      Promise.all([
        ...Array.from({ length: SHOPPERS }, shopper),
        untilReached(goal, () => `${paid} orders and ${events.size} events`, label),
      ]),
    );
    console.error(`${label}: ${goal} in ${figure(ms / 1000)} s.`);
    const perOrder = ([name, count]) => [name, (count - before[name]) / ORDERS_PER_ROUND];
    const counts = Object.fromEntries(Object.entries(proxy.counts()).map(perOrder));
    return { rate: (1000 * ORDERS_PER_ROUND) / ms, ...counts };
  };
}

export async function* measure(bench) {
  if (!bench.postgres || !bench.against) {
    console.error('The row orders is skipped: it needs --postgres and --against.');
    return;
  }
  const add = (n) => ({
    op: 'add',
    path: `/products/p${n}`,
    value: { attributes: { title: `Product ${n}`, price: 10 + n, inventory: 1e6 } },
  });
  writeFileSync(bench.scratchFile('provider.mjs'), PROVIDER);
  writeFileSync(
    bench.scratchFile('stocked.jsonl'),
    Array.from({ length: PRODUCTS }, (_, n) => `${JSON.stringify(add(n))}\n`).join(''),
  );

  const endings = [];
  try {
    const contenders = [];
    for (const checkout of [undefined, bench.against]) {
      const round = await contender(bench, checkout, (end) => endings.push(end));
      // The first round warms up, and does not count.
      await round();
      contenders.push(round);
    }
    const samples = await interleave(bench.rounds, contenders);
    for (const [key, title, unit] of [
      ['rate', `Whole orders on PostgreSQL, ${SHOPPERS} shoppers`, 'a second'],
      ['turns', 'Turns of the store-wide lock', 'an order'],
      ['lockedRoundTrips', 'Round trips under that lock', 'an order'],
      ['commits', 'Commits', 'an order'],
      ['roundTrips', 'Round trips to the database', 'an order'],
    ]) {
      const [ours, theirs] = samples.map((rounds) => rounds.map((round) => round[key]));
      yield compare({ measure: title, unit, ours, beside: 'The other checkout', theirs });
    }
  } finally {
    for (const end of endings.reverse()) await end();
  }
}
