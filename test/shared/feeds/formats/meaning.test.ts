import { expect, test } from 'vitest';
import { exportFeed } from '../../../../app/cli/export.js';
import { listCatalogs } from '../../../../shared/feeds/storage/catalogs.js';
import { EXPORTS } from '../../../support/exports.js';
import { add, openCatalogs } from '../../../support/feeds.js';
import { newShop } from '../../../support/shop.js';

const messageOf = ({ warnings }, code) => warnings.find((it) => it.code === code)?.message;

test('a dry run says what each column became, and shows products as shoppers will see them', async () => {
  const { send } = await openCatalogs();
  const file =
    'id,title,price,qty,status,Unit Cost,glaze,Member price\n1,Bowl,9,1,draft,1,,\n2,Jug,10,3,active,4,Salt,8\n';
  const report = await send(file, { dryRun: true });
  expect(report.files[0].columns.map(({ use }) => use).join()).toBe(
    'id,title,price,stock,visibility,private,attribute,attribute',
  );
  expect(report.samples).toMatchObject([
    { id: '2', title: 'Jug', price: 10, stock: 3, attributes: [{ name: 'glaze' }, { name: 'member_price' }] },
  ]);
  expect(messageOf(report, 'UNUSED_COLUMN')).toContain('(Member price)');
});

test('an unused column about stock or visibility gets a warning in other languages too', async () => {
  const { read } = await openCatalogs();
  const report = await read('id,title,price,Aktiv,Visibilité,Giacenza,Farbe\n1,Jug,5,0,0,0,rot\n');
  expect(messageOf(report, 'UNUSED_COLUMN')).toContain('(Aktiv, Visibilité, Giacenza)');
});

test('a value that cannot be read never brings advice to force the feed', async () => {
  const { send } = await openCatalogs();
  const { errors } = await send('id,title,price\n1,Jug,ask\n2,Cup,5\n', { full: true });
  expect(errors.map(({ code }) => code)).toEqual(['INVALID_VALUE', 'TOO_MANY_REJECTED']);
  expect(JSON.stringify(errors)).not.toContain('force');
});

test('confidential columns are private unless the settings speak for them, and get a warning in a patch feed', async () => {
  const shop = newShop();
  shop.configure({ search: { attributes: { supplier: { private: false }, markup: { private: true } } } });
  const { read, send } = await openCatalogs(undefined, shop);
  const { products } = await read(
    'id,title,price,margin,Supplier,markup,shipping cost\n1,Jug,10,6,Acme,2,3\n',
  );
  expect(products[1].attributes).toEqual({
    title: 'Jug',
    price: 10,
    'private.margin': 6,
    supplier: 'Acme',
    markup: 2,
    shipping_cost: 3,
  });
  const patched = await send([
    add('/products/1', { attributes: { margin: 6, supplier: 'Acme', markup: 2 } }),
  ]);
  expect(messageOf(patched, 'CONFIDENTIAL_ATTRIBUTE')).toContain(
    'search: { attributes: { margin: { private: true } } }',
  );
});

test('a group of unrelated products gets a warning, and grouping can be switched off', async () => {
  const file = 'id,item_group_id,title,price,gtin\na,hair,Shampoo,9,1\nb,hair,Brush,15,2\n';
  const { read } = await openCatalogs();
  expect((await read(file)).warned).toContain('UNRELATED_VARIANTS');
  expect((await read(file.replace('gtin', 'scent'))).warned).not.toContain('UNRELATED_VARIANTS');
  const apart = await (await openCatalogs({ groupVariants: false })).read(file);
  expect(Object.keys(apart.products)).toEqual(['a', 'b']);
});

test('cells are read with their currency, as whole stock, as codes and as lists of pictures', async () => {
  const { read } = await openCatalogs();
  const cases = [
    ['price', '150.000 VND', { price: 150_000, currency: 'VND' }],
    ['price', 'Rp 150.000', { price: 150_000, currency: 'IDR' }],
    ['price', '1299 руб.', { price: 1299, currency: 'RUB' }],
    ['price', '"1,200円"', { price: 1200, currency: 'JPY' }],
    ['price', '1.234 KWD', { price: 1.234 }],
    ['price,currency', '150.000,vnd', { price: 150_000, currency: 'VND' }],
    ['Price (EUR)', '5', { price: 5, currency: 'EUR' }],
    ['price,stock', '5,"1,500"', { inventory: 1500 }],
    ['price,stock', '5,1.500', { inventory: 1500 }],
    ['price,stock', '5.00,5.000', { inventory: 5 }],
    [
      'price,version,ISBN,weight,ref',
      '5,2.10,1861972717,2.10,="007"',
      { version: '2.10', isbn: '1861972717', weight: 2.1, ref: '007' },
    ],
    [
      'price,images',
      '5,"/a.jpg; /b c.png|https://x/w_1,h_1/c https://x/d"',
      { large_image: ['/a.jpg', '/b c.png', 'https://x/w_1,h_1/c', 'https://x/d'] },
    ],
    ['price', '1.299 €', 'AMBIGUOUS_VALUE'],
    ['price,sale_price', '1.299 €,"999,50 €"', { price: 1299, sale_price: 999.5 }],
    ['price,sale_price', '"1,299 €","0,99 €"', 'AMBIGUOUS_VALUE'],
    ['price,sale_price', '"$1,299",$999.50', { price: 1299 }],
    ['price,currency', '19.990,USD', { price: 19.99 }],
    ['price,sale_price', '10 USD,8 €', 'INVALID_VALUE'],
    ['price,currency', '10 USD,EUR', 'INVALID_VALUE'],
  ];
  for (const [columns, cells, expected] of cases) {
    const { products, errors } = await read(`id,title,${columns}\n1,Jug,${cells}\n`);
    const actual = errors[0]?.code ?? products[1].attributes;
    expect({ cells, actual }).toMatchObject({ cells, actual: expected });
  }
});

test('a rename is applied once in every format, and an export comes back the same', async () => {
  const { read, send, store, records } = await openCatalogs({
    rename: { price: 'trade', rrp: 'price', name: 'title' },
  });
  const files = [
    'id,title,price,rrp\n1,Jug,4,10\n',
    '[{"id":1,"title":"Jug","price":4,"rrp":10}]',
    '<rss><item><id>1</id><title>Jug</title><price>4</price><rrp>10</rrp></item></rss>',
    [add('/products/1', { attributes: { title: 'Jug', price: 4, rrp: 10 } })],
  ];
  const products = { 1: { attributes: { title: 'Jug', trade: 4, price: 10 } } };
  for (const file of files) expect((await read(file)).products).toEqual(products);
  expect((await read(EXPORTS.WooCommerce)).products.JUG.attributes).toMatchObject({
    title: 'Jug',
    price: 40,
  });

  let exported = '';
  const [catalog] = await listCatalogs(store.database.read);
  for await (const lines of exportFeed(store.database.read, [catalog], true)) exported += lines;
  await send(exported);
  expect(await records()).toEqual(products);
});
