import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  resolveModes,
  searchModeSettings,
} from '../../../../subgraphs/commerce/merchandising/search-modes.js';
import { openShop, product } from '../../../support/shop.js';
import { discover, idsInGraph } from './furniture.js';

const scope = { channel: 'paris', hostGroup: 'prod', catalog: 'home', view: 'fr', locale: 'en' };

/** Each setting comes with the day on which it was changed. */
function resolve(settings, text, asked = {}) {
  const entries = settings.map(([changedAt, written], at) => ({
    id: `${at + 1}`,
    changedAt,
    value: searchModeSettings.entry.parse(written),
  }));
  const context = { scope, texts: [text], requestType: 'search', searchType: 'keyword', time: 0 };
  return resolveModes({ entries: () => entries } as never, context as never, asked);
}

test("a query's own settings beat the parameter, which beats those for all queries", () => {
  const settings = [
    [
      15,
      {
        scope: { query: 'Nike shoes', catalog: 'home', view: 'fr' },
        precision: 'text_match_precision',
        spellcorrect: 'off',
      },
    ],
    [20, { scope: { query: '*', catalog: 'home' }, precision: 'category_precision' }],
    [18, { scope: { query: '*', catalog: 'home', view: 'fr' } }],
  ];
  const asked = { precision: 'product_type_precision' };
  expect(resolve(settings, 'nike shoe', asked)).toEqual({
    precision: { value: 'text_match_precision', source: 'searchSettings/1' },
    spellcorrect: { value: 'off', source: 'searchSettings/1' },
    relaxation: { value: 'on', source: 'default' },
  });
  expect(resolve(settings, 'hat', asked).precision.source).toBe('parameter');
  expect(resolve(settings, 'hat').precision.value).toBe('category_precision');
});

test.each([
  [{ query: 'shirt' }, { catalog: 'home', view: 'fr' }],
  [{ catalog: 'home' }, { view: 'fr', requestType: 'search' }],
  [{ view: 'fr' }, { requestType: 'search' }],
  [{ requestType: 'search' }, { searchType: 'keyword' }],
  [{ channel: 'paris' }, { hostGroup: 'prod' }],
  [{ hostGroup: 'prod' }, {}],
  [{}, { view: 'de' }],
  [{}, { widget: 'carousel' }],
])('%j beats a newer %j', (older, newer) => {
  const settings = [
    [17, { scope: newer, spellcorrect: 'closest_match' }],
    [16, { scope: older, spellcorrect: 'off' }],
  ];
  expect(resolve(settings, 'shirt').spellcorrect.value).toBe('off');
});

test('of two that are as specific, the newer wins', () => {
  const at = (day, spellcorrect) => [day, { scope: { catalog: 'home', view: 'fr' }, spellcorrect }];
  expect(resolve([at(16, 'off'), at(17, 'closest_match')], 'shirt').spellcorrect.value).toBe('closest_match');
});

const item = (id, title, category, more = {}) =>
  product(id, { title, price: 1, category_paths: [[{ id: category, name: category }]], ...more });

let shop;
beforeAll(async () => {
  shop = await openShop({
    config: {
      synonyms: [['sofa', 'couch']],
      searchSettings: [{ scope: { query: 'lamb' }, spellcorrect: 'off' }],
    },
    feed: [
      item('desk', 'Desk Lamp', 'lighting'),
      item('shade', 'Lamp Shade', 'lighting'),
      item('stand', 'Night Stand', 'bedroom', { description: 'Brass, with room for a lamp' }),
      item('sofa', 'Marlow Sofa', 'seating', { product_type: 'Home > Sofas' }),
      item('cover', 'Stretchy Sofa', 'seating', { product_type: 'Sofa Covers' }),
    ],
  });
});
afterAll(() => shop.close());

test.each([
  ['lamp', {}, 'desk shade stand'],
  ['lamp', { 'query.precision': 'category_precision' }, 'desk shade'],
  ['lamp', { 'query.precision': 'product_type_precision' }, 'desk'],
  ['couch', { 'query.precision': 'product_type_precision' }, 'sofa'],
  ['marlow lamp', {}, 'desk shade sofa stand'],
  ['brass desk lamp', { 'query.relaxation': 'product_type' }, 'desk'],
  ['brass desk lamp', { 'query.relaxation': 'off' }, ''],
  ['lampp', {}, 'desk shade stand'],
  ['lamb', { 'query.spellcorrect': 'closest_match' }, ''],
])('"%s" with %j finds "%s"', async (text, params, expected) => {
  expect((await idsInGraph(shop, text, params)).split(' ').sort().join(' ')).toBe(expected);
});

test('a precision that finds nothing to narrow by falls back to text match, and says so', async () => {
  const { json } = await discover(shop, { q: 'brass', 'query.precision': 'product_type_precision' });
  expect(json.response.numFound).toBe(1);
  expect(json.metadata.query.precision).toEqual({
    configured: { value: 'product_type_precision' },
    applied: { value: 'text_match_precision' },
  });
});
