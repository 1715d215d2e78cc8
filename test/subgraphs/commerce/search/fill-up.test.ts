import { afterAll, beforeAll, expect, test } from 'vitest';
import { openShop } from '../../../support/shop.js';

const add = (id, attributes, variants = undefined) => ({
  op: 'add',
  path: `/products/${id}`,
  value: { attributes: { price: 10, ...attributes }, variants },
});
const feed = [
  add('oak', { title: 'Oak Table' }),
  add('pine', { title: 'Pine Table', brand: 'Orly' }),
  add('elm', { title: 'Elm Table' }),
  add('tee', { title: 'Tee' }, { l: { attributes: { size: 'Large' } }, xl: { attributes: { size: 'XL' } } }),
];
const config = {
  search: { fillTo: 10 },
  synonyms: [{ from: 'top', to: 'tee' }],
  rules: [
    { id: 'boost', scope: { query: 'oak table' }, boostToTop: [{ where: { brand: 'Orly' } }] },
    { id: 'lock', scope: { query: 'elm table' }, boostToTop: ['pine'] },
  ],
};

let shop;
beforeAll(async () => {
  shop = await openShop({ config, feed });
});
afterAll(() => shop.close());

async function find(text) {
  const { page } = await shop.query(
    `query ($text: String!) { page: findItemsByKeyword(text: $text) {
       items { itemId { id } variants { itemId { code } } } interpretation { partialFrom } } }`,
    { text },
  );
  return { ...page.interpretation, ids: page.items.map(({ itemId }) => itemId.id), items: page.items };
}

test('a boost orders partial matches among themselves', async () => {
  expect(await find('oak table')).toMatchObject({ ids: ['oak', 'pine', 'elm'], partialFrom: 1 });
});

test('a product that a rule places by its id is no filler', async () => {
  expect(await find('elm table')).toMatchObject({ ids: ['pine', 'elm', 'oak'], partialFrom: 2 });
});

test('a one-way synonym and a size in words lead to the variant, with nothing to fill up', async () => {
  const { items, partialFrom } = await find('extra large top');
  expect([items[0].variants[0].itemId.code, partialFrom]).toEqual(['xl', null]);
});
