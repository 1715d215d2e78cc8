// The gateway workload: the main query, with varied texts and a token for each shopper.
import { createReadStream, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import autocannon from 'autocannon';
import { searchTexts } from './generate-catalog.mjs';

const QUERY = `query Search($text: String!) {
  findItemsByKeyword(text: $text, offset: 0, limit: 20) {
    total
    items {
      itemId { id code }
      displayName
      listPrice { moneyAmounts { amount currency } }
      purchasePrice { moneyAmounts { amount currency } }
      article { description }
    }
    facetResult { fields { id name values { id name count } } }
  }
}`;

const SHOPPERS = 200;
const CONNECTIONS = 16;

/** Writes articles about every other product of a feed, a hundred products to each. */
async function writeArticles(feed, file) {
  const ids = [];
  for await (const line of createInterface(createReadStream(feed)))
    if (line) ids.push(JSON.parse(line).path.split('/')[2]);
  const articles = Array.from({ length: Math.ceil(ids.length / 200) }, (_, n) => {
    const attributes = { title: `Guide ${n}`, description: `How to choose, use and care for it, part ${n}.` };
    const value = { attributes: { ...attributes, product_ids: ids.slice(200 * n, 200 * n + 100) } };
    return JSON.stringify({ op: 'add', path: `/items/guide_${n}`, value });
  });
  writeFileSync(file, articles.join('\n'));
}

/** A shop with the catalog and its articles, not yet serving. */
export async function stockedShop(bench, config) {
  const [shop, feed, articles] = [
    bench.newShop(config),
    await bench.feed(),
    bench.scratchFile('articles.jsonl'),
  ];
  await writeArticles(feed, articles);
  await shop.import(feed);
  await shop.import(articles);
  await bench.teach(shop);
  return shop;
}

/** A word from the titles of a feed of the user's own, whose words the generator does not know. */
async function titleWords(feed) {
  const words = [];
  for await (const line of createInterface(createReadStream(feed))) {
    const title = line && JSON.parse(line).value?.attributes?.title;
    if (title && words.push(title.trim().split(/\s+/).at(-1)) === SHOPPERS) break;
  }
  return words;
}

/** One request for each shopper. */
export async function mainRequests(bench, shop) {
  const requests = [];
  for (const text of bench.ownFeed ? await titleWords(bench.ownFeed) : searchTexts(SHOPPERS)) {
    const { authorization } = await shop.request('POST', '/signin', undefined, {});
    const headers = {
      'content-type': 'application/json',
      connector: 'local',
      authorization: `Bearer ${authorization}`,
    };
    requests.push({
      method: 'POST',
      path: '/graphql',
      headers,
      body: JSON.stringify({ query: QUERY, variables: { text } }),
    });
  }
  return requests;
}

export async function answersOf(url, requests) {
  const answers = [];
  for (const { path, ...request } of requests) answers.push(await (await fetch(url + path, request)).text());
  return answers;
}

/** Successful requests a second. An error of any kind is a failed request, which is reported and not counted. */
export async function throughput(url, requests, seconds) {
  let started = 0;
  const result = await autocannon({
    url,
    connections: CONNECTIONS,
    duration: seconds,
    // Each connection starts elsewhere in the list, so that equal requests are seldom in flight together.
    setupClient(client) {
      const first = Math.floor((started++ * requests.length) / CONNECTIONS);
      client.setRequests([...requests.slice(first), ...requests.slice(0, first)]);
    },
    // A compressed body cannot be checked, so for those only the status is.
    verifyBody: (body) => 'accept-encoding' in requests[0].headers || body.startsWith('{"data":{'),
  });
  const failed = result.mismatches + result.errors + result.non2xx;
  if (failed > 0) {
    const statuses = Object.keys(result.statusCodeStats).join(', ');
    console.error(
      `${failed} requests to ${url} failed: ${result.timeouts} timed out, and the statuses were ${statuses}.`,
    );
  }
  return (result.requests.total - Math.max(result.mismatches, result.non2xx)) / result.duration;
}
