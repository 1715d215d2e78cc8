// How long the costliest operations that the default limits admit hold the event loop, under a 512 MB heap.
// A second connection keeps asking /healthz, and its longest wait is the figure.
import assert from 'node:assert/strict';
import { getIntrospectionQuery } from 'graphql';
import { clientSearchPage } from '../client-page.mjs';
import { stockedShop } from '../main-query.mjs';
import { compare, timed } from '../statistics.mjs';

const MOST_MS = 500;
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join(' ');
const nested = (depth, inner) => `${'article { items { '.repeat(depth)} ${inner} ${'} } '.repeat(depth)}`;
const page = (limit, items, text = '') =>
  `findItemsByKeyword(text: "${text}", limit: ${limit}) { items { ${items} } }`;
const PRICE = '{ moneyAmounts { amount currency displayValue } }';
const VARIANTS = `variants { itemId { id code } displayName description customAttrs { name values } listPrice ${PRICE} }`;
const TYPE_FIELDS =
  'fields { name description args { name } type { name kind ofType { fields { name description } } } }';

/** Each takes a number that goes into the document, so that no round finds it validated, planned or compiled. */
const OPERATIONS = {
  "The storefront client's page of 200 items": (round) => ({
    query: `${clientSearchPage()} # ${round}`,
    variables: { query: '', limit: 200 },
  }),
  'An answer past limits.values': (round) =>
    `{ ${times(55, (n) => `a${round}_${n}: ${page(200, VARIANTS)}`)} }`,
  'The most joined entities': (round) =>
    `{ a${round}: ${page(200, nested(1, 'itemId { id } article { id }'))} }`,
  'An answer just under limits.values': (round) =>
    `{ ${times(39, (n) => `a${round}_${n}: ${page(200, VARIANTS)}`)} }`,
  'Articles and items nested seven deep': (round) => `{ a${round}: ${page(5, nested(7, 'slug'))} }`,
  '100 searches with facets': (round) =>
    `{ ${times(100, (n) => `a${round}_${n}: findItemsByKeyword(text: "the${n % 2 ? ' clasic' : ''}") { facetResult { fields { values { count } } } }`)} }`,
  '143 joins, of 150 allowed': (round) =>
    `{ ${times(13, (n) => `a${round}_${n}: findItemById(id: "none") { ${nested(5, 'itemId { id code } article { id }')} }`)} }`,
  '2,000 fields': (round) => `{ ${times(100, (n) => `a${round}_${n}: ${page(1, `${VARIANTS} slug`)}`)} }`,
  // A personal field keeps the items out of the item cache, and so out of its batches.
  '1,000 fields, one of them personal': (round) =>
    `{ findWishlists { total } ${times(48, (n) => `a${round}_${n}: ${page(150, `${VARIANTS} slug`)}`)} }`,
  '300 repeats of one field': (round) =>
    `{ a${round}: ${page(
      20,
      times(300, () => 'slug'),
    )} }`,
  '200 fragments side by side': (round) =>
    `{ a${round}: ${page(
      20,
      times(200, (n) => `...f${n}`),
    )} } ${times(200, (n) => `fragment f${n} on Item { slug }`)}`,
  '18 nested conditions': (round) => ({
    query: `query(${times(18, (n) => `$v${n}: Boolean = true`)}) { a${round}: ${page(20, `${times(18, (n) => `... @include(if: $v${n}) { article { title }`)} ${'}'.repeat(18)}`)} }`,
  }),
  'Introspection under 100 aliases': (round) =>
    `{ __schema { ${times(100, (n) => `a${round}_${n}: types { ${TYPE_FIELDS} }`)} } }`,
  "GraphiQL's introspection": (round) => `${getIntrospectionQuery()} # ${round}`,
};

async function longestWait(shop, operation) {
  const body = JSON.stringify(typeof operation === 'string' ? { query: operation } : operation);
  const { authorization } = await shop.request('POST', '/signin', undefined, {});
  const headers = { 'content-type': 'application/json', authorization: `Bearer ${authorization}` };
  let answer;
  const answering = fetch(`${shop.url}/graphql`, { method: 'POST', headers, body }).then(async (response) => {
    answer = { status: response.status, bytes: Buffer.from(await response.arrayBuffer()) };
  });
  let longest = 0;
  while (!answer) longest = Math.max(longest, await timed(() => shop.request('GET', '/healthz')));
  await answering;

  // One that is stopped while it runs was admitted too.
  const start = answer.bytes.subarray(0, 300).toString();
  assert.match(start, /^\{"data":\{|limits\.(values|entities|textLength) is/);
  return {
    longest,
    outcome: answer.status === 200 ? `${Math.round(answer.bytes.length / 1024)} KB` : 'stopped',
  };
}

export async function* measure(bench) {
  const shop = await stockedShop(bench, { responseCache: false, limits: { eventLoopDelay: false } });
  shop.processOptions.env.NODE_OPTIONS = '--max-old-space-size=512';
  await shop.serve();

  for (const [name, operation] of Object.entries(OPERATIONS)) {
    const rounds = [];
    for (let round = 0; round < bench.rounds; round++) rounds.push(await longestWait(shop, operation(round)));
    yield compare({
      measure: `Event loop held: ${name} (${rounds[0].outcome})`,
      unit: 'ms',
      ours: rounds.map(({ longest }) => longest),
      beside: 'the most allowed',
      theirs: [MOST_MS],
    });
  }
}
