import { autoSuggest, bestseller, categorySearch, productSearch } from '@bloomreach/discovery-web-sdk';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openShop, product, startShop, TOPOLOGIES } from '../../../support/shop.js';
import { config, feed } from '../catalog/sample.js';

const TRACKING = { _br_uid_2: 'uid=1:v=2', url: 'http://shop.test/' };

describe.each(TOPOLOGIES)('with the Discovery SDK, %s', (topology) => {
  let shop;
  beforeAll(async () => {
    shop = await openShop({ config, feed, topology });
  });
  afterAll(() => shop.close());

  const call = (method, q, options = {}) => {
    const endpoints = {
      searchEndpoint: `${shop.url}/api/v1/core/`,
      suggestEndpoint: `${shop.url}/api/v2/suggest/`,
    };
    return method(q, { account_id: 1, domain_key: 'shop', ...endpoints }, { ...TRACKING, ...options });
  };
  const pids = async (...args) => (await call(...args)).response.docs.map(({ pid }) => pid);

  test('fl picks the fields, and the variant that passes the filter comes first', async () => {
    const fl = 'pid,title,cost,note,sale_price_range,skuid,sku_sale_price,sku_thumb_images';
    const { response } = await call(productSearch, 'shirt', { fl, fq: 'sku_color:"red"', view_id: 'eu' });
    expect(response).toEqual({
      numFound: 1,
      start: 0,
      docs: [
        {
          pid: 'tee',
          title: 'Cotton T-Shirt',
          sale_price_range: [9.5, 30],
          variants: [
            { skuid: 'TS-1', sku_sale_price: 9.5, sku_thumb_images: ['/tee.jpg'] },
            { skuid: 'TS-2', sku_sale_price: 30, sku_thumb_images: ['/tee.jpg'] },
          ],
        },
      ],
    });
    expect(JSON.stringify(await call(productSearch, '*', { fl: '*' }))).not.toMatch(/cost|restock/);
  });

  test('it filters, sorts and pages', async () => {
    expect(
      await pids(productSearch, '*', {
        fq: ['brand:"Wick" OR "Acme"', 'sale_price:[5 TO 12]'],
        efq: '-pid:(tee)',
      }),
    ).toEqual(['holder', 'pillar']);
    expect(await pids(categorySearch, 'home', { sort: 'sale_price desc', start: 1, rows: 1 })).toEqual([
      'holder',
    ]);
  });

  test('facets come in the unified form', async () => {
    const options = {
      'facet.field': 'category,best_seller',
      'facet.range': 'price',
      'facet.range.gap': 20,
      'stats.field': 'price',
    };
    const { facet_counts, category_map } = await call(categorySearch, 'candles', options);
    expect(category_map).toEqual({ home: 'Home', candles: 'Candles' });
    expect(facet_counts.facets).toEqual([
      {
        name: 'category',
        type: 'text',
        value: [
          { cat_id: 'home', cat_name: 'Home', parent: '', crumb: '/home', tree_path: '/home,Home', count: 2 },
          {
            cat_id: 'candles',
            cat_name: 'Candles',
            parent: 'home',
            crumb: '/home/candles',
            tree_path: '/home,Home/candles,Candles',
            count: 2,
          },
        ],
      },
      {
        name: 'best_seller',
        type: 'number',
        value: [
          { name: '1.0', count: 1 },
          { name: '9.0', count: 1 },
        ],
      },
      {
        name: 'price',
        type: 'number_range',
        value: [
          { start: 0, end: 20, count: 1 },
          { start: 20, end: 40, count: 1 },
        ],
      },
      { name: 'price', type: 'number_stats', value: { start: 5, end: 25 } },
    ]);
    expect(await pids(productSearch, '*', { fq: 'best_seller:"9.0"' })).toEqual(['jar']);
  });

  test('facets come in the older form', async () => {
    const options = {
      'facet.version': '',
      'facet.range': 'sale_price',
      'stats.field': 'sale_price',
      fq: 'sizes:S',
    };
    expect(await call(productSearch, 'shirt', options)).toMatchObject({
      facet_counts: {
        facet_queries: {},
        facet_fields: {
          colors: [{ name: 'red', count: 1 }],
          color_groups: [],
          sizes: [{ name: 'L' }, { name: 'S' }],
        },
        facet_ranges: {
          sale_price: [
            { start: 0, end: 10, count: 1 },
            { start: 10, end: 25, count: 1 },
          ],
        },
      },
      stats: { stats_fields: { sale_price: { min: 10, max: 10 } } },
    });
  });

  test('groupby pages the groups, and within them', async () => {
    const { group_response } = await call(productSearch, 'candle', {
      groupby: 'brand',
      sort: 'price asc',
      group_offset: 1,
      rows: 1,
    });
    expect(group_response).toEqual({
      brand: {
        matches: 3,
        groups: [{ groupValue: 'Wick', doclist: { numFound: 2, start: 1, docs: [{ pid: 'jar' }] } }],
      },
    });
  });

  test('it reports a correction, a price phrase and a fallback', async () => {
    expect(await call(productSearch, 'candel under $6')).toMatchObject({
      response: { numFound: 1 },
      autoCorrectQuery: 'candle',
      metadata: {
        query: {
          modification: { mode: 'autoCorrectQuery', value: 'candle' },
          interpretation: { maxPrice: 6 },
        },
      },
    });
    expect(await call(bestseller, 'candle', { rows: 1 })).toMatchObject({
      response: { docs: [{ pid: 'jar' }] },
      metadata: { query: { fallback: 'best_seller' } },
    });
  });

  test('it suggests for each view', async () => {
    expect(await call(autoSuggest, 'to', { catalog_views: 'shop:eu|articles' })).toEqual({
      queryContext: { originalQuery: 'to' },
      suggestionGroups: [
        {
          catalogName: 'shop',
          view: 'eu',
          querySuggestions: [{ query: 'tops', displayText: 'tops' }],
          attributeSuggestions: [{ name: 'Tops', value: 'tops', attributeType: 'category' }],
          searchSuggestions: [
            { pid: 'tee', title: 'Cotton T-Shirt', thumb_image: '/tee.jpg', sale_price: '30' },
          ],
          product_suggest_query: 'tops',
        },
      ],
    });
  });

  test.each([
    ['skuid:"TS-1"', ['tee']],
    ['skuid:TS-1 AND color:blue', []],
    ['color:[* TO *]', ['tee']],
    ['-brand:*', ['odd___id_']],
    ['bestSeller:9', ['jar']],
    ['-brand:(Wick OR Acme)', ['odd___id_']],
    ['brand:"Wi*"', []],
  ])('the filter %s is carried out', async (fq, expected) => {
    expect(await pids(productSearch, '*', { fq })).toEqual(expected);
  });

  test.each([
    'price:{10 TO 30}',
    'price:"[10 TO 30}"',
    'price:cheap',
    'best_seller:>1',
    'brand:Wi*',
    'brand:Wack~',
    'brand:Wick or Acme',
    'brand:Wick || Acme',
    'brand:(Wick Acme)',
    '+brand:Wick',
    '-brand:"Wick" OR "Acme"',
    'price_range:[1 TO 9]',
  ])('the filter %s is refused', async (fq) => {
    const { status } = await shop.request('GET', `/api/v1/core/?${new URLSearchParams({ q: '*', fq })}`);
    expect(status).toBe(400);
  });

  test('a bestseller request needs no q', async () => {
    const { json } = await shop.request('GET', '/api/v1/core/?search_type=bestseller&rows=1');
    expect(json.response).toMatchObject({ numFound: 5, docs: [{ pid: 'jar' }] });
  });

  test.each(['blog:news|default:eu', 'blog:news|shop:eu'])('%s lists content first', async (catalogViews) => {
    const { suggestionGroups } = await call(autoSuggest, 'to', { catalog_views: catalogViews });
    expect(suggestionGroups.map(({ view }) => view)).toEqual(['eu']);
    const { item } = await shop.query(
      `{ item: findItemById(id: "tee", queryHint: { catalogViews: "${catalogViews}" }) { priceRange } }`,
    );
    expect(item.priceRange[0]).toBe(9.5);
  });

  test.each([
    ['q=*&fq=color:%22red', 'character 7'],
    ['q=*&facet.range=price&facet.range.start=soon', 'NOW-5YEARS'],
    ['q=*&facet.range=price&facet.range.start=9&facet.range.end=1', 'after the start'],
    ['fl=pid', '"q" is missing'],
    ['q=*&rows=ten', 'rows must be a whole number'],
    ['q=*&search_type=magic', 'one of keyword, category, bestseller'],
    ['q=*&groupby=cost', 'no field "cost" to group by'],
  ])('%s gets a 400 that names the cause', async (query, message) => {
    const { status, json } = await shop.request('GET', `/api/v1/core/?${query}`);
    expect([status, json.errors[0].message]).toEqual([400, expect.stringContaining(message)]);
  });
});

test('a shop that requires a token requires it on every way to search', async () => {
  const shop = await startShop({ config: { requireToken: true }, feed });
  const guest = await shop.signIn();
  for (const path of ['/api/v1/core/?q=jar', '/api/v2/suggest/?q=jar']) {
    expect((await shop.request('GET', path)).status).toBe(401);
    expect((await shop.request('GET', path, undefined, guest)).status).toBe(200);
  }
  expect((await shop.attempt('{ findSuggestions(text: "jar") { terms } }')).code).toBe('UNAUTHENTICATED');
});

test("Discovery's names work in the graph and on the route alike, and a shop can name its own default", async () => {
  const sku = (skuid, color) => ({ attributes: { skuid, color, size: '10+' } });
  const shop = await startShop({
    config: {
      search: {
        customAttrFields: ['colors', 'best_seller'],
        customVariantAttrFields: ['skuid', 'sku_color'],
      },
    },
    feed: [
      product('bench', { title: 'Bench', price: 9, bestSeller: false }),
      product(
        'stool',
        { title: 'Stool', price: 9, bestSeller: true },
        { variants: { s1: sku('s1', 'Brown'), s2: sku('s2', 'White') } },
      ),
    ],
  });
  const ATTRIBUTES = 'customAttrs { name values }';
  const { stool, hinted } = await shop.query(`{
    stool: findItemById(id: "stool") { varAttrTypes { name } ${ATTRIBUTES} variants { ${ATTRIBUTES} } }
    hinted: findItemById(id: "stool", queryHint: { customAttrFields: ["sizes"] }) { ${ATTRIBUTES} }
  }`);
  const byName = ({ customAttrs }) =>
    Object.fromEntries(customAttrs.map(({ name, values }) => [name, values]));
  expect(stool.varAttrTypes).toEqual([{ name: 'color' }, { name: 'size' }]);
  expect([stool, stool.variants[0], hinted].map(byName)).toEqual([
    { colors: ['Brown', 'White'], best_seller: ['true'] },
    { skuid: ['s1'], sku_color: ['Brown'] },
    { sizes: ['10+'] },
  ]);

  const { json } = await shop.request(
    'GET',
    '/api/v1/core/?search_type=bestseller&rows=1&fl=colors,best_seller',
  );
  expect(json.response.docs).toEqual([{ pid: 'stool', colors: ['Brown', 'White'], best_seller: true }]);
});

test('range facets keep between a start and an end, and a value that looks like syntax is still found', async () => {
  const days = ['2019-12-31', '2020-01-31', '2020-02-28', '2020-02-29', '2020-04-10', '2020-04-15'];
  const feed = days.map((launch, at) =>
    product(`p${at}`, { title: 'Mug', price: 4 * at + 1, launch, note: at ? 'a' : 'why?' }),
  );
  const shop = await startShop({ feed });
  const ask = async (params) =>
    (await shop.request('GET', `/api/v1/core/?q=*&${new URLSearchParams(params)}`)).json;
  const { facet_counts } = await ask({
    'facet.range': 'launch,price',
    'facet.range.start': '2020-01-31',
    'facet.range.end': '2020-04-15',
    'facet.range.gap': '+1MONTH',
    'f.price.facet.range.start': 3,
    'f.price.facet.range.end': 18,
    'f.price.facet.range.gap': 8,
  });
  expect(facet_counts.facet_ranges).toEqual({
    launch: [
      { start: '2020-01-31T00:00:00.000Z', end: '2020-02-28T23:59:59.999Z', count: 2 },
      { start: '2020-02-29T00:00:00.000Z', end: '2020-03-30T23:59:59.999Z', count: 1 },
      { start: '2020-03-31T00:00:00.000Z', end: '2020-04-14T23:59:59.999Z', count: 1 },
    ],
    price: [
      { start: 3, end: 11, count: 2 },
      { start: 11, end: 18, count: 2 },
    ],
  });
  const century = await ask({
    'facet.range': 'launch',
    'facet.range.start': 'NOW/YEAR-99YEARS',
    'facet.range.end': 'NOW',
    'facet.range.gap': '+100YEARS',
  });
  expect(century.facet_counts.facet_ranges.launch).toMatchObject([
    { start: expect.stringMatching(/-01-01T00:00:00.000Z$/), count: 6 },
  ]);
  expect((await ask({ fq: 'note:why?' })).response.docs).toEqual([{ pid: 'p0' }]);
});

test('* is all in every part of a scope, and the narrower setting still wins', async () => {
  const all = { channel: '*', catalog: '*', view: '*' };
  const everywhere = { ...all, query: '*', widget: '*', hostGroup: '*', requestType: '*', searchType: '*' };
  const shop = await startShop({
    feed,
    config: {
      ...config,
      rules: [{ id: 'recall', scope: { ...all, customerGroup: '*' }, block: ['jar'] }],
      searchSettings: [
        { scope: everywhere, spellcorrect: 'off' },
        { scope: { view: 'eu' }, spellcorrect: 'closest_match' },
      ],
    },
  });
  const ask = async (query) => (await shop.request('GET', `/api/v1/core/?${query}`)).json;
  expect((await ask('q=*&fq=brand:Wick')).response.docs).toEqual([{ pid: 'pillar' }]);
  expect((await ask('q=cottom')).autoCorrectQuery).toBeUndefined();
  expect((await ask('q=cottom&view_id=eu')).autoCorrectQuery).toBe('cotton');
});
