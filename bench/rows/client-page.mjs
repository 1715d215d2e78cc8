// Requests a second for the storefront client's search page, with the response cache off.
import { writeFileSync } from 'node:fs';
import { barChart } from '../chart.mjs';
import { clientSearchPage } from '../client-page.mjs';
import { Contenders, RAISED_LIMITS } from '../contenders.mjs';
import { longTailTexts } from '../generate-catalog.mjs';
import { mainRequests, stockedShop } from '../main-query.mjs';
import { compare, figure } from '../statistics.mjs';

const CONFIG = { responseCache: false, limits: RAISED_LIMITS };
const BROWSER = { 'accept-encoding': 'gzip, deflate, br, zstd' };
/** Their items are many times what the item cache holds. */
const LONG_TAIL = 3000;

export async function* measure(bench) {
  const shop = await stockedShop(bench, CONFIG);
  const contenders = new Contenders(shop);
  try {
    await shop.serve();
    const gateways = await contenders.startGateways();
    const query = clientSearchPage();
    const bodyFor = (text) => JSON.stringify({ query, variables: { query: text, offset: 0, limit: 20 } });
    const main = await mainRequests(bench, shop);
    const requests = main.map((request) => ({
      ...request,
      body: bodyFor(JSON.parse(request.body).variables.text),
    }));
    const row = (what, ours, beside, theirs) =>
      compare({ measure: `Client's page, ${what}`, unit: 'requests/s', ours, beside, theirs });

    const [warm, apollo, hive] = await contenders.race(bench.rounds, gateways, requests);
    yield row('warm items', warm, 'Apollo Gateway', apollo);
    yield row('warm items', warm, 'Hive Gateway', hive);

    const fromBrowsers = requests.map((request) => ({
      ...request,
      headers: { ...request.headers, ...BROWSER },
    }));
    const [compressed] = await contenders.race(bench.rounds, [], fromBrowsers);
    yield row('warm items, compressed', compressed, 'Apollo Gateway, uncompressed', apollo);

    if (!bench.ownFeed) {
      const tail = longTailTexts(LONG_TAIL).map((text, n) => ({
        ...main[n % main.length],
        body: bodyFor(text),
      }));
      const [ours, theirs] = await contenders.race(bench.rounds, gateways.slice(0, 1), tail);
      yield row('a long tail of texts', ours, 'Apollo Gateway', theirs);
    }

    await shop.restart({ ...CONFIG, itemCache: false, matchCache: false });
    const [cold] = await contenders.race(bench.rounds, [], requests);
    yield row('cold items and matches', cold, 'Apollo Gateway', apollo);

    if (bench.chart) {
      const catalog = bench.ownFeed ? '' : `, ${figure(bench.products)} products`;
      const chart = barChart(`The storefront client's search page: requests a second on one core${catalog}`, [
        { label: 'Storegraph, warm', samples: warm, isOurs: true },
        { label: 'Storegraph, warm and compressed', samples: compressed, isOurs: true },
        { label: 'Storegraph, cold', samples: cold, isOurs: true },
        { label: 'Apollo Gateway', samples: apollo },
        { label: 'Hive Gateway', samples: hive },
      ]);
      writeFileSync(bench.chart, chart);
    }
  } finally {
    contenders.stop();
  }
}
