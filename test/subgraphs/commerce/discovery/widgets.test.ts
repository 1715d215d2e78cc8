import {
  bestseller,
  getCategoryWidget,
  getGlobalWidget,
  getItemWidget,
  getKeywordWidget,
  getPersonalizedWidget,
  getRecentlyViewedWidget,
} from '@bloomreach/discovery-web-sdk';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { clicks, orders, teach } from '../../../support/events.js';
import { eventually, openShop } from '../../../support/shop.js';
import { FURNITURE } from '../merchandising/furniture.js';

const CALLS = {
  Keyword: getKeywordWidget,
  Category: getCategoryWidget,
  Item: getItemWidget,
  Personalized: getPersonalizedWidget,
  RecentlyViewed: getRecentlyViewedWidget,
  Global: getGlobalWidget,
};

let shop;
beforeAll(async () => {
  const config = { widgets: { x7k2: 'bought_together' }, rules: [{ id: 'recall', block: ['t2'] }] };
  shop = await openShop({ config, feed: FURNITURE, topology: 'over HTTP' });
});
afterAll(() => shop.close());

function call(kind, id, options = {}) {
  const config = { account_id: 1, domain_key: 'shop', widgetEndpoint: `${shop.url}/api/v2/widgets/` };
  return CALLS[kind](id, config, {
    _br_uid_2: 'uid=1:v=2',
    url: 'http://shop.test/',
    ...options,
  });
}

async function shown(...args) {
  const { response, metadata } = await call(...args);
  return [response.docs.map(({ pid }) => pid).join(' '), metadata.response.fallback];
}

test.each([
  ['Keyword', 'w', { query: 'whiteboard' }, 'w1 w2', ''],
  ['Category', 'w', { cat_id: 'dining', filter: '-pid:t3', start: 1, rows: 2 }, 't4 t5', ''],
  ['Item', 'similar', { item_ids: 'w1' }, 'w2', ''],
  ['Item', 'x7k2', { item_ids: 'w1' }, 'w2', 'item'],
  ['Personalized', 'w', { query: 'lamp', user_id: 'ada' }, 'lamp', 'keyword'],
  ['RecentlyViewed', 'w', { rows: 1 }, 'lamp', 'catalog'],
  ['Global', 'trending', { rows: 1 }, 'lamp', 'catalog'],
  ['Category', 'best_sellers', { cat_id: 'lighting' }, 'lamp', 'category'],
])('without events, the %s widget %s with %j gives %s', async (kind, id, options, ...expected) => {
  expect(await shown(kind, id, options)).toEqual(expected);
});

test('an answer has its fields, its metadata, and facets that ignore filter_facet alone', async () => {
  const options = {
    query: 'oak',
    fields: 'title',
    rows: 1,
    facet: true,
    filter: 'brand:Acme',
    filter_facet: 'color:pink',
  };
  const { response, metadata, facet } = await call('Keyword', 'w', options);
  expect(response).toEqual({ numFound: 1, start: 0, docs: [{ pid: 't6', title: 'Oak Table' }] });
  expect(metadata.widget).toMatchObject({ id: 'w', type: 'keyword', rid: expect.any(String) });
  const valuesOf = (name) => facet.fields.find(({ key }) => key === name).value.map((it) => it.name);
  expect([valuesOf('brand'), valuesOf('color').sort()]).toEqual([['Acme'], ['brown', 'pink']]);
  const dining = { cat_id: 'dining', cat_name: 'All dining', count: 1, children: [] };
  expect(facet.category).toEqual([{ cat_id: 'home', cat_name: 'Home', count: 1, children: [dining] }]);
});

test('bad input is refused', async () => {
  await expect(call('Global', 'w', { rows: 'many' })).rejects.toMatchObject({ status: 400 });
  expect((await shop.request('GET', '/api/v2/widgets/other/w')).status).toBe(404);
});

test('with events, widgets go by orders and by recent interest, under rules and views', async () => {
  await teach(shop, [
    ...orders(9, ['lamp', 't6'], 20),
    ...orders(4, ['lamp', 't1', 't2'], 20),
    ...orders(1, ['lamp', 'w1'], 20),
  ]);
  await eventually(async () =>
    expect(await shown('Item', 'x7k2', { item_ids: 'lamp' })).toEqual(['t6 t1', '']),
  );
  expect(await shown('Item', 'bought_together', { item_ids: 'lamp', view_id: 'us' })).toEqual(['t1', '']);
  expect(await shown('Item', 'bought_together', { item_ids: 'lamp,t6' })).toEqual(['t1', '']);
  expect(await shown('Item', 'bought_together', { item_ids: 'w1' })).toEqual(['w2', 'item']);
  expect(await shown('Global', 'best_sellers')).toEqual(['lamp t6 t1 w1', '']);
  expect(await shown('Category', 'best_sellers', { cat_id: 'dining' })).toEqual(['t6 t1', '']);
  expect(await shown('Global', 'trending')).toEqual(['lamp t6 t1 w1', 'best_sellers']);

  const config = { account_id: 1, domain_key: 'shop', searchEndpoint: `${shop.url}/api/v1/core/` };
  const { response } = await bestseller('oak', config, {});
  expect(response.docs.map(({ pid }) => pid).join(' ')).toBe('t6 t1 t3 t4 t5');

  await teach(shop, [...clicks(6, undefined, 'w2'), ...clicks(6, undefined, 'lamp')]);
  await eventually(async () => expect(await shown('Global', 'trending')).toEqual(['w2 lamp', '']));
});
