import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openShop } from '../../../support/shop.js';
import { config, feed } from '../catalog/sample.js';

let shop;
beforeAll(async () => {
  shop = await openShop({ config, feed });
});
afterAll(() => shop.close());

const operation = (field, selection) =>
  `query ($hint: QueryHintInput) { answer: ${field.replace(/\)$/, ', queryHint: $hint)')} { ${selection} } }`;
const ask = async (field, selection, hint = {}) =>
  (await shop.query(operation(field, selection), { hint })).answer;
const refusal = (field, hint = {}) => shop.attempt(operation(field, 'total'), { hint });
const keyword = (text, more = '') => `findItemsByKeyword(text: ${JSON.stringify(text)} ${more})`;
const idsOf = ({ items }) => items.map(({ itemId }) => itemId.id);
const ids = async (field, hint = {}) => idsOf(await ask(field, 'items { itemId { id } }', hint));
const filter = (id, ...values) => ({ facetFieldFilters: [{ id, values }] });
const param = (name, ...values) => ({ params: [{ name, values }] });
const amount = (value) => ({ moneyAmounts: [{ amount: value }] });

describe('items', () => {
  test('an item has everything that the storefront shows', async () => {
    const item = await ask(
      'findItemById(id: "tee___tee")',
      `itemId { id code } displayName slug priceRange salePriceRange purchasePrice { moneyAmounts { amount currency displayValue } }
       imageSet { original { link { href } } } customAttrs { name values } varAttrTypes { name } categories { id path }`,
    );
    expect(item).toEqual({
      itemId: { id: 'tee', code: 'tee' },
      displayName: 'Cotton T-Shirt',
      slug: 'cotton-t-shirt-tee',
      priceRange: [10, 40],
      salePriceRange: [10, 30],
      purchasePrice: { moneyAmounts: [{ amount: 30, currency: 'USD', displayValue: '$30.00' }] },
      imageSet: { original: { link: { href: '/tee.jpg' } } },
      customAttrs: [{ name: 'brand', values: ['Acme'] }],
      varAttrTypes: [{ name: 'color' }, { name: 'size' }],
      categories: [{ id: 'tops', path: 'Clothing/Tops' }],
    });
  });

  test('a variant inherits what it lacks, and tells its stock', async () => {
    const { variants } = await ask(
      'findItemById(id: "tee")',
      `variants { itemId { code } displayName master varAttrs { values } mainItem { slug }
         imageSet { thumbnail { link { href } } } availability { inStock availableQuantity } }`,
    );
    expect(variants).toMatchObject([
      {
        itemId: { code: 'TS-1' },
        displayName: 'Cotton T-Shirt',
        master: false,
        varAttrs: [{ values: ['red'] }, { values: ['S'] }],
        mainItem: { slug: 'cotton-t-shirt-tee' },
        imageSet: { thumbnail: { link: { href: '/tee.jpg' } } },
        availability: { inStock: true, availableQuantity: 3 },
      },
      {
        master: true,
        imageSet: { thumbnail: { link: { href: '/blue.jpg' } } },
        availability: { inStock: true, availableQuantity: null },
      },
      { availability: { inStock: false, availableQuantity: 0 } },
    ]);
  });

  test('hints pick attributes, and change the prices that are shown', async () => {
    const hint = {
      customAttrFields: ['on_sale'],
      customVariantAttrFields: ['discount_percentage'],
      customVariantPurchasePriceField: 'trade_price',
    };
    const selection =
      'customAttrs { name values } variants { customAttrs { values } purchasePrice { moneyAmounts { amount } } }';
    expect(await ask('findItemById(id: "tee")', selection, hint)).toMatchObject({
      customAttrs: [{ name: 'on_sale', values: ['true'] }],
      variants: [
        { purchasePrice: amount(8) },
        { customAttrs: [{ values: ['25'] }], purchasePrice: amount(30) },
        {},
      ],
    });
  });

  test.each([
    ...['tee', 'tee___', '___tee', 'tee___null', 'tee___undefined', 'tee___TS-2', '___TS-2', 'TS-2'].map(
      (it) => [it, 'tee'],
    ),
    ...['odd___id_', 'odd___id____odd___id_'].map((it) => [it, 'odd___id_']),
    ...['', '___', 'gone', 'jar___TS-2', 'ts2', 'constructor'].map((it) => [it, undefined]),
  ])('the reference "%s" gives %s', async (reference, id) => {
    expect((await ask(`findItemById(id: "${reference}")`, 'itemId { id }'))?.itemId.id).toBe(id);
  });

  test('items come by ids in the order asked for, and by slug', async () => {
    expect(await ids('findItemsByIds(ids: ["jar", "nonesuch", "tee___TS-1", "tee"])')).toEqual([
      'jar',
      'tee',
    ]);
    const bySlug = async (slug) => (await ask(`findItemBySlug(slug: "${slug}")`, 'displayName'))?.displayName;
    expect(await Promise.all(['the-jar', 'pillar-candle-pillar', 'jar'].map(bySlug))).toEqual([
      'Jar Candle',
      'Pillar Candle',
      undefined,
    ]);
  });

  test("a view has its own products, variants and prices, in its channel's currency", async () => {
    const { items } = await ask(
      keyword(''),
      'items { variants { listPrice { moneyAmounts { displayValue } } } }',
      { viewId: 'eu' },
    );
    const shown = items.map(({ variants }) =>
      variants.map(({ listPrice }) => listPrice.moneyAmounts[0].displayValue),
    );
    expect(shown).toEqual([['40,00\u00a0€', '9,50\u00a0€']]);
    expect(await ids(keyword(''), { viewId: 'nonesuch' })).toEqual([]);
    expect(await ids(keyword('jar'), { viewId: '', domainKey: 'hosted-name' })).toEqual(['jar']);
  });
});

describe('categories', () => {
  test('the tree holds those with something to sell', async () => {
    const tree = await ask('findCategories()', 'id parentId');
    expect(tree.map(({ id, parentId }) => `${parentId}/${id}`)).toEqual([
      '/clothing',
      '/home',
      'clothing/tops',
      'home/candles',
    ]);
  });

  test('one is found by id or slug, with its ancestors', async () => {
    const expected = { displayName: 'Candles', slug: 'home-candles', parent: [{ id: 'home' }] };
    const selection = 'displayName slug parent { id }';
    expect(await ask('findCategoryById(id: "candles")', selection)).toEqual(expected);
    expect(await ask('findCategoryBySlug(slug: "home-candles")', selection)).toEqual(expected);
    expect(await ask('findCategoriesByIds(ids: ["tools", "candles"])', selection)).toEqual([expected]);
  });

  test('a category takes in those below it, and a blank one everything', async () => {
    expect(await ids('findItemsByCategory(categoryId: "home", sortFields: "-purchasePrice")')).toEqual([
      'jar',
      'holder',
      'pillar',
    ]);
    expect(
      await ids('findItemsByCategory(categoryId: " ", sortFields: "displayName", offset: 1, limit: 2)'),
    ).toEqual(['odd___id_', 'tee']);
  });
});

describe('search', () => {
  test('facets, ranges and statistics describe the results', async () => {
    const selection = `facetResult { fields { id values { id parentId name count selected path } } ranges { id values { start end count } } }
      queryHint { cursor statsFields { purchasePrice { min max } } }`;
    const { facetResult, queryHint } = await ask(keyword('candle'), selection, filter('brand', 'brand:Wick'));
    expect(facetResult).toMatchObject({
      fields: [
        {
          id: 'category',
          values: [
            { id: 'category:home', count: 2 },
            { parentId: 'category:home', name: 'Candles', path: 'brand/Wick/category/candles' },
          ],
        },
        {
          id: 'brand',
          values: [
            { name: 'Wick', count: 2, selected: true },
            { name: 'Acme', count: 1, selected: false, path: 'brand/Acme' },
          ],
        },
      ],
      ranges: [
        { id: 'purchasePrice', values: [{ start: '0', end: '10', count: 1 }, { count: 1 }, { count: 1 }] },
      ],
    });
    expect(queryHint).toEqual({ cursor: null, statsFields: { purchasePrice: { min: 5, max: 25 } } });
  });

  test.each([
    [filter('purchasePrice', '[* TO 5]', '[25 TO 28]'), ['jar', 'pillar']],
    [filter('on_sale', 'true'), ['tee']],
    [filter('discount_percentage', '[30 TO *]'), []],
    [filter('description', 'Soft.'), ['tee']],
    [{ facetPath: 'brand/Acme/category/home' }, ['holder']],
    [{ customFieldFilterExpression: 'category:home AND -brand:Wick' }, ['holder']],
    [
      { ...filter('brand', 'Wick'), facetFilterScope: 'FilterFacets' },
      ['holder', 'jar', 'odd___id_', 'pillar', 'tee'],
    ],
  ])('%j filters', async (hint, expected) => {
    expect(await ids(keyword(''), hint)).toEqual(expected);
  });

  test.each([
    ['t-shirt', {}, 'TS-2'],
    ['green t-shirt', {}, 'TS-3'],
    ['ts1', {}, 'TS-1'],
    ['t-shirt under $15', {}, 'TS-1'],
    ['green t-shirt', filter('size', 'S'), 'TS-1'],
  ])('for "%s" with %j, the first variant is %s', async (text, hint, code) => {
    const { items } = await ask(keyword(text), 'items { variants { itemId { code } } }', hint);
    expect(items[0].variants[0].itemId.code).toBe(code);
  });

  test('the answer says how the text was understood', async () => {
    const selection =
      'items { itemId { id } } interpretation { text minPrice maxPrice currency relaxed } queryHint { autoCorrectQuery }';
    const answer = await ask(keyword('zebra candel between 10 and 13 euros'), selection);
    expect(answer).toEqual({
      items: [{ itemId: { id: 'holder' } }],
      interpretation: { text: 'zebra candle', minPrice: 10, maxPrice: 13, currency: 'EUR', relaxed: true },
      queryHint: { autoCorrectQuery: 'zebra candle' },
    });
  });

  test('a caller can switch off price phrases, correction and relaxation', async () => {
    expect(await ids(keyword('candle under 6'))).toEqual(['pillar']);
    expect(await ids(keyword('candle under 6'), param('query.price_phrases', 'off'))).toHaveLength(3);
    expect(await ids(keyword('candel'), param('query.spellcorrect', 'off'))).toEqual([]);
    expect(await ids(keyword('zebra candle'), param('query.relaxation', 'off'))).toEqual([]);
  });

  test('a page stops at 200', async () => {
    expect(await ask(keyword('', 'limit: 999, offset: 4'), 'offset limit count total')).toEqual({
      offset: 4,
      limit: 200,
      count: 1,
      total: 5,
    });
  });

  test.each([
    [keyword('x'.repeat(501)), {}, 'at most 500 characters'],
    [keyword('\ufdfa'.repeat(60)), {}, 'at most 1000 characters with its ligatures written out'],
    [keyword('x '.repeat(51)), {}, 'at most 50 words'],
    [keyword('', 'offset: 50001'), {}, 'at most 50000 as its offset'],
    [keyword('', 'limit: -1'), {}, 'limit must be 0 or more'],
    [keyword('', 'sortFields: "nonesuch"'), {}, 'no field "nonesuch" to sort by'],
    [keyword(''), { facetFieldFilters: Array(51).fill({ id: 'a', values: ['b'] }) }, 'at most 50 filters'],
    [keyword(''), filter('purchasePrice', '[cheap TO 5]'), '"cheap" is not a number'],
    [keyword(''), { facetPath: 'brand/Acme/color' }, 'odd number of segments'],
    [keyword(''), { facetPath: 'nonesuch/x' }, 'no field "nonesuch"'],
    [keyword(''), { facetPath: 'brand/100%' }, 'broken escape'],
  ])('bad input %# is refused with its cause', async (field, hint, message) => {
    expect(await refusal(field, hint)).toMatchObject({
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining(message),
    });
  });
});

test('a private attribute is never returned, searched, faceted, filtered or sorted on', async () => {
  const hint = {
    customAttrFields: ['cost'],
    customVariantAttrFields: ['cost'],
    ...param('facet.field', 'cost'),
  };
  const selection = `facetResult { fields { id } }
    items { customAttrs { name } varAttrTypes { name } variants { varAttrs { name } customAttrs { name } } }`;
  for (const asked of [hint, {}])
    expect(JSON.stringify(await ask(keyword('tee'), selection, asked))).not.toContain('cost');
  expect(await ids(keyword('classified'))).toEqual([]);
  expect((await ask('findSuggestions(text: "classi")', 'terms')).terms).toEqual([]);
  expect(await ids(keyword(''), filter('cost', 'one', 'classified'))).toEqual([]);
  expect(await ids(keyword(''), { customFieldFilterExpression: '-cost:one AND color:red' })).toEqual(['tee']);
  expect((await refusal(keyword('', 'sortFields: "cost"'))).message).toBe(
    'There is no field "cost" to sort by.',
  );
  expect((await refusal(keyword(''), { facetPath: 'cost/one' })).message).toContain('no field "cost"');
});

describe('suggestions', () => {
  const suggest = (text, hint = {}) =>
    ask(`findSuggestions(text: "${text}")`, 'terms categories { id } items { itemId { id } }', hint);

  test('a prefix gives terms, categories and products', async () => {
    const suggestions = await suggest('Can');
    expect(suggestions.terms).toEqual(['candle', 'canvas', 'candle holder', 'jar candle', 'pillar candle']);
    expect(suggestions.categories).toEqual([{ id: 'candles' }]);
    expect(idsOf(suggestions).sort()).toEqual(['holder', 'jar', 'pillar']);
  });

  test.each([
    ['candle h', 'candle holder', ['holder']],
    ['t-sh', 't-shirt', ['tee']],
    ['pilar', 'pillar', ['pillar']],
    ['TS-2', undefined, ['tee']],
    ['snuff', undefined, []],
    [' ', undefined, []],
  ])('"%s" suggests %s', async (text, term, expected) => {
    const suggestions = await suggest(text);
    expect([suggestions.terms[0], idsOf(suggestions)]).toEqual([term, expected]);
  });

  test('they hold nothing from outside the view', async () => {
    expect(await suggest('can', { catalogViews: 'default:eu' })).toEqual({
      terms: [],
      categories: [],
      items: [],
    });
  });
});

test.each([
  ['keyword', 'text: "jar", pids: ""', ['jar'], null],
  ['category', 'text: "", categoryId: "tops"', ['tee'], null],
  ['item', 'pids: "pillar"', ['jar', 'holder'], null],
  ['item', 'pids: "nonesuch"', [], null],
  ['personalized', 'pids: "TS-1"', ['holder'], 'item'],
  ['global', 'limit: 2', ['jar', 'pillar'], 'best_seller'],
])('the %s widget with %s gives %j, and names any fallback', async (widgetType, args, expected, fallback) => {
  const page = await ask(`findItemsByWidget(${args})`, 'fallback items { itemId { id } }', { widgetType });
  expect([idsOf(page), page.fallback]).toEqual([expected, fallback]);
});
