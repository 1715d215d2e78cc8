import { randomUUID } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import { serveCli } from '../support/cli.js';
import { Client } from '../support/client.js';
import { jsonLines, manyProducts } from '../support/feeds.js';
import { Cluster, runSql } from '../support/postgres.js';
import { eventually, newShop } from '../support/shop.js';
import { Shopper, stocked, unitsShown } from '../support/shopper.js';

const STOCK = 10_000;
const times = (count, make) => Promise.all(Array.from({ length: count }, (_, n) => make(n)));

/** No two are alike, so the response cache cannot stand in for the index. */
const search = (client, who) =>
  client.query(
    `{ mugs: findItemsByKeyword(text: "mug") { total } q${randomUUID().slice(0, 8)}: __typename }`,
    {},
    who,
  );

/** Shoppers who buy and pay until they are stopped, noting what was acknowledged and what failed. */
function keepShopping(clients) {
  const load = { orders: [], payments: [], failures: [], running: true };
  async function shopAt(client) {
    const shopper = await Shopper.guest(client);
    const order = await shopper.buy({ mug: 1 });
    load.orders.push({ id: order.id, who: shopper.who });
    load.payments.push({ id: (await shopper.pay(order)).id, who: shopper.who });
  }
  const loops = clients.map(async (client) => {
    while (load.running) {
      await shopAt(client).catch(async (error) => {
        load.failures.push(error.message);
        await new Promise((resolve) => setTimeout(resolve, 50));
      });
    }
  });
  const stop = () => {
    load.running = false;
    return Promise.all(loops);
  };
  onTestFinished(stop);
  const paysMore = (count) => {
    const goal = load.payments.length + count;
    return eventually(() => expect(load.payments.length, load.failures.at(-1)).toBeGreaterThanOrEqual(goal));
  };
  return Object.assign(load, { stop, paysMore });
}

/** Searches without a pause. The function that it returns stops that, and gives the distinct outcomes. */
function keepSearching(clients, who) {
  const outcomes = new Set();
  let running = true;
  const loops = clients.map(async (client) => {
    while (running) outcomes.add(await search(client, who).then(({ mugs }) => mugs.total, String));
  });
  async function stop() {
    running = false;
    await Promise.all(loops);
    return [...outcomes];
  }
  onTestFinished(stop);
  return stop;
}

async function expectNothingLost(shop, client, { orders, payments }) {
  for (const { id, who } of orders) expect((await new Shopper(client, who).order(id)).draft).toBe(false);
  for (const { id, who } of payments)
    expect(await new Shopper(client, who).payments()).toMatchObject([{ id }]);
  const placed = await runSql(shop.env.DATABASE_URL, "select id from orders where status <> 'DRAFT'");
  await eventually(async () => expect(await unitsShown(client, 'mug')).toBe(STOCK - placed.length));
}

test.each(['JWK_KEYSTORE', 'STOREGRAPH_ADMIN_KEY'])(
  'a replica refuses to start without %s',
  async (variable) => {
    const shop = newShop();
    delete shop.env[variable];
    await expect(shop.serve()).rejects.toThrow(`every replica needs the same ${variable}`);
  },
);

test('two replicas start together, sell the last unit once, and honour an idempotency key once', async () => {
  const shop = newShop();
  const replicas = await times(2, async () => new Client(await shop.startServer()));
  await shop.import([stocked('mug', 5, 1)]);
  for (const replica of replicas)
    await eventually(async () => expect(await unitsShown(replica, 'mug')).toBe(1));

  const shoppers = await times(10, (n) => Shopper.guest(replicas[n % 2]));
  const drafts = await times(10, (n) => shoppers[n].draft({ mug: 1 }));
  const outcomes = await times(10, (n) => shoppers[n].place(drafts[n].id));
  expect(outcomes.filter(({ success }) => !success).map(({ code }) => code)).toEqual(
    Array(9).fill('OUT_OF_STOCK'),
  );

  const winner = outcomes.findIndex(({ success }) => success);
  const { who } = shoppers[winner];
  const pay = (n) =>
    new Shopper(replicas[n % 2], who).pay(outcomes[winner].order, { idempotencyKey: 'once' });
  const ids = (await times(20, pay)).map(({ id }) => id);
  expect((await shoppers[winner].payments()).map(({ id }) => id)).toEqual([...new Set(ids)]);
  expect(new Set(ids).size).toBe(1);
});

test('a replica that is killed under load loses nothing that it acknowledged', async () => {
  const shop = newShop();
  await shop.import([stocked('mug', 5, STOCK)]);
  shop.configure({ limits: { rate: false } });
  const [doomed] = await Promise.all([serveCli(shop), shop.serve()]);
  const atDoomed = keepShopping(Array(3).fill(new Client(doomed.url)));
  const atSurvivor = keepShopping([shop]);

  await atDoomed.paysMore(3);
  const searched = keepSearching([shop], {});
  doomed.child.kill('SIGKILL');
  await atSurvivor.paysMore(3);
  expect(await searched()).toEqual([1]);
  await Promise.all([atDoomed.stop(), atSurvivor.stop()]);

  expect(atSurvivor.failures).toEqual([]);
  for (const load of [atDoomed, atSurvivor]) await expectNothingLost(shop, shop, load);
});

test("a killed replica's feed job is finished by another", async () => {
  const shop = newShop();
  const doomed = await serveCli(shop);
  const jobs = () => runSql(shop.env.DATABASE_URL, 'select state, attempts from feed_jobs');
  // The job cannot end while another import has the turn.
  await runSql(
    shop.env.DATABASE_URL,
    `insert into import_lease values ('other', 'elsewhere', 1, ${2 ** 50})`,
  );
  const headers = {
    authorization: `Bearer ${shop.adminKey}`,
    'content-type': 'application/json-patch+jsonlines',
  };
  const path = '/dataconnect/api/v1/accounts/1/catalogs/default/products';
  await new Client(doomed.url).request('PUT', path, jsonLines(manyProducts(50)), headers);
  await eventually(async () => expect(await jobs()).toEqual([{ state: 'running', attempts: '1' }]));

  doomed.child.kill('SIGKILL');
  await doomed.finished;
  await runSql(shop.env.DATABASE_URL, 'delete from import_lease');
  await shop.serve();
  await eventually(async () => expect(await jobs()).toEqual([{ state: 'success', attempts: '2' }]));
  expect((await search(shop)).mugs.total).toBe(50);
});

test('while PostgreSQL is down search answers and the rest is UNAVAILABLE, and afterwards nothing is lost', async () => {
  const cluster = await Cluster.create();
  onTestFinished(() => cluster.remove());
  const shop = newShop({ postgres: cluster.url });
  await shop.import([stocked('mug', 5, STOCK)]);
  shop.configure({ limits: { rate: false } });
  const [separate] = await Promise.all([serveCli(shop), shop.serve({ topology: 'over HTTP' })]);
  const replicas = [new Client(separate.url), shop];
  const who = await shop.signIn();
  const load = keepShopping(replicas);
  await load.paysMore(4);

  const health = async (replica) => (await replica.request('GET', '/healthz')).json;
  const searched = keepSearching(replicas, who);
  await cluster.crash();
  try {
    await eventually(() => expect(load.failures).not.toEqual([]));
    for (const replica of replicas) {
      for (const headers of [{}, who]) expect((await search(replica, headers)).mugs.total).toBe(1);
      for (const path of ['/readyz', '/api/v1/core/?request_type=search&search_type=keyword&q=mug&fl=pid']) {
        expect((await replica.request('GET', path)).status).toBe(200);
      }
      for (const query of ['{ payments { id } }', '{ getCart { id } }']) {
        expect((await replica.attempt(query, {}, who)).code).toBe('UNAVAILABLE');
      }
      await expect(replica.signIn()).rejects.toThrow(/503.*The database is unavailable/);
      await eventually(async () => expect((await health(replica)).degraded).toContain('database'));
    }
  } finally {
    await cluster.start();
  }

  expect(await searched()).toEqual([1]);
  await load.paysMore(4);
  await load.stop();
  expect(load.failures.filter((message) => !message.includes('The database is unavailable'))).toEqual([]);
  for (const replica of replicas)
    await eventually(async () => expect((await health(replica)).status).toBe('ok'));
  for (const replica of replicas) await expectNothingLost(shop, replica, load);
});
