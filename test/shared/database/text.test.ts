import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openStore } from '../../../app/store.js';
import { Shop } from '../../support/shop.js';

let shop: Shop;
let database;

beforeAll(async () => {
  shop = new Shop();
  ({ database } = await openStore(shop));
  await database.write((db) =>
    db.schema.createTable('x_notes').addColumn('text', 'text').addColumn('amount', 'integer').execute(),
  );
});

afterAll(async () => {
  await database.close();
  await shop.close();
});

const store = (rows) =>
  database.write(async (db) => {
    await db.deleteFrom('x_notes').execute();
    await db.insertInto('x_notes').values(rows).execute();
  });

const notes = () => database.read.selectFrom('x_notes').select('text');
const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

test('any text comes back as it went in, is found by itself, and sorts by its bytes', async () => {
  const unit = fc.constantFrom(..."\0\x01\x02 _-'\\aAbBéß\uffff😀");
  const texts = fc.uniqueArray(fc.string({ unit, maxLength: 4 }), { minLength: 5, maxLength: 30 });
  const property = fc.asyncProperty(texts, async (written) => {
    await store(written.map((text) => ({ text })));
    const read = await notes().orderBy('text').execute();
    expect(read.map(({ text }) => text)).toEqual(written.toSorted(byBytes));
    expect(await notes().where('text', '=', written[0]).execute()).toEqual([{ text: written[0] }]);
  });
  await fc.assert(property, { numRuns: 40 });
});

test('half a surrogate pair is stored as U+FFFD', async () => {
  await store([{ text: 'a\ud83d' }]);
  expect(await notes().where('text', '=', 'a\ud83d').execute()).toEqual([{ text: 'a\ufffd' }]);
});

test('an integer has more than 32 bits, and a sum is a number', async () => {
  await store([{ amount: 2 ** 40 }, { amount: 1 }]);
  const total = database.read.selectFrom('x_notes').select(({ fn }) => fn.sum('amount').as('total'));
  expect(await total.execute()).toEqual([{ total: 2 ** 40 + 1 }]);
});
