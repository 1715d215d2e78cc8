import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { WordFinder } from '../../../../shared/search/matching/word-finder.js';
import { clicks, teach } from '../../../support/events.js';
import { eventually, openShop, product } from '../../../support/shop.js';
import { discover, FURNITURE } from '../merchandising/furniture.js';

const base = {
  responseCache: false,
  limits: { rate: false },
  channels: { de: { locale: 'de-DE' } },
  hostGroups: { all: { '127.0.0.1': { '/': 'default', '/de': 'de' } } },
};
let cached;
let twin;
beforeAll(async () => {
  cached = await openShop({ feed: FURNITURE, config: base });
  twin = await openShop({ feed: FURNITURE, config: { ...base, matchCache: false } });
});
afterAll(() => Promise.all([cached.close(), twin.close()]));

const found = async (shop, params) => {
  const { response, autoCorrectQuery } = (await discover(shop, params)).json;
  return [response.docs.map(({ pid }) => pid).join(' '), autoCorrectQuery];
};

test('a text is matched once for all its pages, sorts and filters, unless the cache is off', async () => {
  const scored = vi.spyOn(WordFinder.prototype, 'score');
  const refinements = [{}, { start: 1 }, { sort: 'price desc' }, { fq: 'color:brown' }];
  for (const params of refinements) await found(cached, { q: 'whiteboard', ...params });
  expect(scored).toHaveBeenCalledTimes(1);
  for (const params of refinements) await found(twin, { q: 'whiteboard', ...params });
  expect(scored).toHaveBeenCalledTimes(5);
  scored.mockRestore();
});

const READS = ['oak table', 'oak table under $50', 'oak lamp', 'lammp', 'bureau', '*'].flatMap((q) =>
  [
    {},
    { sort: 'price desc' },
    { view_id: 'us' },
    { 'query.spellcorrect': 'off' },
    { 'query.relaxation': 'off' },
    { 'query.learning': 'off' },
  ].map((params) => ({ q, ...params })),
);

async function readAll(shop) {
  const answers = [];
  for (const params of READS) answers.push(await found(shop, params));
  const query = '{ findItemsByKeyword(text: "the tables") { total interpretation { relaxed } } }';
  for (const path of ['/graphql', '/de/graphql'])
    answers.push((await shop.request('POST', path, { query })).json);
  return answers;
}

const configure = (shop, settings) =>
  shop.configure({ ...base, ...settings, ...(shop === twin && { matchCache: false }) });

test.each([
  ['a new product', (shop) => shop.import([product('new', { title: 'Oak table', price: 1 })])],
  ['a synonym', (shop) => configure(shop, { synonyms: [['bureau', 'table']] })],
  ['filling up', (shop) => configure(shop, { search: { fillTo: 20 } })],
  ['a first step of learning', (shop) => teach(shop, clicks(9, 'oak table', 't6'))],
  ['a later step', (shop) => teach(shop, clicks(30, 'oak table under $50', 't4'))],
  ['a full feed', (shop) => shop.import(FURNITURE.slice(1), { full: true })],
])('answers equal those of an uncached twin after %s', async (_, change) => {
  const before = await readAll(cached);
  await Promise.all([change(cached), change(twin)]);
  await eventually(async () => {
    const expected = await readAll(twin);
    expect(expected).not.toEqual(before);
    expect(await readAll(cached)).toEqual(expected);
  });
});
