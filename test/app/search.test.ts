import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { newShop, product } from '../support/shop.js';

async function stockedShop() {
  const shop = newShop();
  await shop.import([
    product('a', { title: 'Pillar\u001b[2J Candle', price: 5, color: 'red' }),
    product('b', { title: 'Jar Candle', price: 25, color: 'red' }),
    product('c', { title: 'Tin Candle', price: 9, color: 'blue' }),
  ]);
  return shop;
}

test('it prints a table, and how the text was understood', async () => {
  const { status, stdout } = await runCli(await stockedShop(), [
    'search',
    'candel',
    'under',
    '$10',
    '--sort',
    'price desc',
  ]);
  expect(status).toBe(0);
  expect(stdout.replace(/\d\.\d\d$/gm, 'n').split('\n')).toEqual([
    'Corrected to: candle',
    'Price: [* TO 10]',
    '#  ID  TITLE              PRICE  SCORE',
    '1  c   Tin Candle         $9.00  n',
    '2  a   Pillar [2J Candle  $5.00  n',
    '2 of 2',
    '',
  ]);
});

test('it filters and prints JSON, and refuses an unknown catalog in one line', async () => {
  const shop = await stockedShop();
  const { stdout } = await runCli(shop, ['search', '*', '--filter', 'color:red', '--limit', '1', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ total: 2, items: [{ id: 'a', salePriceRange: [5, 5] }] });
  expect(await runCli(shop, ['search', 'x', '--catalog', 'nonesuch'])).toMatchObject({
    status: 1,
    stderr: 'storegraph: There is no product catalog "nonesuch".\n',
  });
});

test.each([['search', 'candle'], ['export']])(
  '%s says that there is no store, and makes none',
  async (...args) => {
    const shop = { ...newShop(), env: {} };
    expect(await runCli(shop, args)).toMatchObject({
      status: 1,
      stderr: `storegraph: There is no store in ${shop.data}. Set --data or DATABASE_URL.\n`,
    });
    expect(existsSync(shop.data)).toBe(false);
  },
);
