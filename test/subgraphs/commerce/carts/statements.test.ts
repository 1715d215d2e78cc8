import { expect, test } from 'vitest';
import { defaultScope } from '../../../../shared/channels/channels.js';
import { addToCart } from '../../../../subgraphs/commerce/carts/cart-changes.js';
import { newEntry } from '../../../../subgraphs/commerce/carts/entries.js';
import { newShop, product } from '../../../support/shop.js';

test('adding a line to a cart takes four statements, however many it has', async () => {
  const shop = newShop();
  const ids = Array.from({ length: 50 }, (_, n) => `p${n}`);
  await shop.import(ids.map((id) => product(id, { title: id, price: 1, inventory: 9 })));

  const counts = [];
  await shop.withStore(async ({ database, config }) => {
    for (const productId of ids) {
      let statements = 0;
      const counting = {
        transformQuery: ({ node }) => node,
        transformResult: async ({ result }) => ++statements && result,
      };
      await database.writeFor('ada', (db) => {
        const context = {
          db: db.withPlugin(counting),
          config,
          scope: defaultScope(config),
          shopperId: 'ada',
        };
        return addToCart(context, undefined, newEntry({ productId, name: productId }, {}));
      });
      counts.push(statements);
    }
  });
  expect(counts).toEqual([5, ...Array(49).fill(4)]);
});
