import type { AdminCaller } from '../../../shared/auth/caller.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import { poolsOf, type StockPool, stockOf } from '../../../shared/feeds/inventory.js';
import type { CatalogRecord } from '../../../shared/feeds/record.js';
import { DEFAULT_CATALOG } from '../../../shared/feeds/storage/catalogs.js';
import { readRecord } from '../../../shared/feeds/storage/snapshot.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import type { Store } from '../../../shared/store.js';
import type { Resolvers, StockItemInput, StockLevel } from '../generated/admin.js';
import { requireLevel } from '../product-edits/edit-product.js';
import { ON_HAND, recordEdits } from '../product-edits/edit-table.js';
import { levelOf, StockLedger } from './stock-ledger.js';

function present(ledger: StockLedger, productId: string, stock: StockPool): StockLevel {
  const { variantId, view, units } = stock;
  return { productId, variantId, view, feedFigure: units, ...levelOf(ledger.current(productId, stock)) };
}

function requirePool(stored: CatalogRecord | undefined, item: StockItemInput): StockPool {
  const { productId, variantId, view } = item;
  const record = requireLevel(stored, item);
  const drawnOn = stockOf(record, variantId || undefined, view || undefined);
  const stock = poolsOf(record).find(({ pool }) => pool === drawnOn?.pool);
  if (stock) return stock;
  const help = 'Name a variant that has one, or give it one in a feed.';
  throw new StoregraphError('CONFLICT', `${quote(variantId || productId)} has no inventory value. ${help}`);
}

export function stockAdmin({ database, config }: Store): GraphModule {
  const recount = (item: StockItemInput, { admin }: AdminCaller, count: (onHand: number) => number) =>
    database.write(async (db) => {
      const { catalog = DEFAULT_CATALOG, productId } = item;
      const stock = requirePool(await readRecord(db, 'products', catalog, productId), item);
      const ledger = await StockLedger.read({ db, config }, catalog, [productId]);
      const row = ledger.current(productId, stock);
      const before = levelOf(row).onHand;
      const after = count(before);
      if (after < 0) {
        throw new StoregraphError(
          'BAD_USER_INPUT',
          `That would leave ${after} units on hand. There are ${before}.`,
        );
      }
      ledger.put({ ...row, units: row.units + before - after, includes_held: 1 });
      await ledger.save(db);
      await recordEdits(
        db,
        { ...stock, catalog, productId },
        [{ field: ON_HAND, before, after }],
        admin.name,
      );
      return present(ledger, productId, stock);
    });

  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      async stock(_, { catalog, productId }) {
        const record = await readRecord(database.read, 'products', catalog, productId);
        const ledger = await StockLedger.read({ db: database.read, config }, catalog, [productId]);
        return poolsOf(record ?? {}).map((stock) => present(ledger, productId, stock));
      },
    },
    Mutation: {
      setStock: (_, { item, onHand, expectedOnHand }, caller) =>
        recount(item, caller, (before) => {
          if (before === (expectedOnHand ?? before)) return onHand;
          throw new StoregraphError(
            'CONFLICT',
            `There are now ${before} units on hand, not ${expectedOnHand}.`,
          );
        }),
      adjustStock: (_, { item, by }, caller) => recount(item, caller, (before) => before + by),
    },
  };
  return { typeDefs: readSdl('./stock.admin.graphql', import.meta.url), resolvers };
}
