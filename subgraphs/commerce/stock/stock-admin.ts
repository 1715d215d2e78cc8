import type { AdminCaller } from '../../../shared/auth/caller.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import { poolsOf, type StockPool, stockOf } from '../../../shared/feeds/inventory.js';
import { type CatalogRecord, own } from '../../../shared/feeds/record.js';
import { DEFAULT_CATALOG } from '../../../shared/feeds/storage/catalogs.js';
import { readRecord } from '../../../shared/feeds/storage/snapshot.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import type { Store } from '../../../shared/store.js';
import type { Resolvers, StockItemInput, StockLevel } from '../generated/admin.js';
import { levelOf, StockLedger } from './stock-ledger.js';

function present(ledger: StockLedger, productId: string, stock: StockPool): StockLevel {
  const { variantId, view, units } = stock;
  return { productId, variantId, view, feedFigure: units, ...levelOf(ledger.current(productId, stock)) };
}

function requirePool(
  record: CatalogRecord | undefined,
  { productId, variantId, view }: StockItemInput,
): StockPool {
  const missing = (what: string) => new StoregraphError('NOT_FOUND', `There is no ${what}.`);
  if (!record) throw missing(`product ${quote(productId)}`);
  const inView = view ? own(record.views, view) : undefined;
  if (view && !inView) throw missing(`view ${quote(view)} of ${quote(productId)}`);
  if (variantId && !own(record.variants, variantId) && !own(inView?.variants, variantId)) {
    throw missing(`variant ${quote(variantId)} of ${quote(productId)}`);
  }
  const drawnOn = stockOf(record, variantId || undefined, view || undefined);
  const stock = poolsOf(record).find(({ pool }) => pool === drawnOn?.pool);
  if (stock) return stock;
  const help = 'Name a variant that has one, or give it one in a feed.';
  throw new StoregraphError('CONFLICT', `${quote(variantId || productId)} has no inventory value. ${help}`);
}

export function stockAdmin({ database, config }: Store): GraphModule {
  const recount = (item: StockItemInput, count: (onHand: number) => number) =>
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
      setStock: (_, { item, onHand, expectedOnHand }) =>
        recount(item, (before) => {
          if (before === (expectedOnHand ?? before)) return onHand;
          throw new StoregraphError(
            'CONFLICT',
            `There are now ${before} units on hand, not ${expectedOnHand}.`,
          );
        }),
      adjustStock: (_, { item, by }) => recount(item, (before) => before + by),
    },
  };
  return { typeDefs: readSdl('./stock.admin.graphql', import.meta.url), resolvers };
}
