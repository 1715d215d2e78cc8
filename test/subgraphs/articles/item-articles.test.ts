import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { article, eventually, openShop, product, TOPOLOGIES } from '../../support/shop.js';

const feed = [
  ...['sofa', 'lamp', 'rug', 'vase'].map((id) =>
    product(id, { title: id, price: 10 }, { views: { eu: {}, uk: {} } }),
  ),
  article('care', {
    title: 'Care',
    description: 'Turn the cushions.',
    product_ids: ['sofa'],
    publication_date: 1700000000000,
  }),
  article('styles', { title: 'Styles', product_ids: 'sofa, lamp', publication_date: '2025-03-01' }),
  article('undated', { title: 'Undated', product_ids: ['sofa'] }),
  article(
    'plugs',
    { title: 'Plugs', product_ids: ['lamp'] },
    { views: { uk: { attributes: { title: 'British plugs' } } } },
  ),
];

describe.each(TOPOLOGIES)('%s', (topology) => {
  let shop;
  beforeAll(async () => {
    shop = await openShop({ topology, feed });
  });
  afterAll(() => shop.close());

  const item = async (id, fields) =>
    (await shop.query(`{ findItemById(id: "${id}") { ${fields} } }`)).findItemById;

  test('article is the newest, and articles lists them all, newest first', async () => {
    expect(await item('sofa', 'article { id description } articles { id publishedAt }')).toEqual({
      article: { id: 'styles', description: '' },
      articles: [
        { id: 'styles', publishedAt: '2025-03-01T00:00:00.000Z' },
        { id: 'care', publishedAt: '2023-11-14T22:13:20.000Z' },
        { id: 'undated', publishedAt: null },
      ],
    });
  });

  test('an item that no article names has none', async () => {
    expect(await item('rug', 'article { id } articles { id }')).toEqual({ article: null, articles: [] });
  });

  test("each item's articles follow the view that it was read in", async () => {
    const read = (view) =>
      `${view}: findItemById(id: "lamp", queryHint: { viewId: "${view}" }) { articles { title } }`;
    expect(await shop.query(`{ ${read('eu')} ${read('uk')} }`)).toEqual({
      eu: { articles: [{ title: 'Styles' }] },
      uk: { articles: [{ title: 'Styles' }, { title: 'British plugs' }] },
    });
  });

  test('a delta reaches the running server', async () => {
    await shop.import([article('flowers', { title: 'Flowers', product_ids: ['vase'] })]);
    await eventually(async () =>
      expect(await item('vase', 'article { id }')).toEqual({ article: { id: 'flowers' } }),
    );
    await shop.import([{ op: 'remove', path: '/items/flowers/attributes/product_ids' }]);
    await eventually(async () => expect(await item('vase', 'article { id }')).toEqual({ article: null }));
  });

  test('an article that is removed leaves an item that has others', async () => {
    const ids = async () => (await item('sofa', 'articles { id }')).articles.map(({ id }) => id);
    await shop.import([article('covers', { title: 'Covers', product_ids: ['sofa'] })]);
    await eventually(async () => expect(await ids()).toContain('covers'));
    await shop.import([{ op: 'remove', path: '/items/covers' }]);
    await eventually(async () => expect(await ids()).toEqual(['styles', 'care', 'undated']));
  });
});
