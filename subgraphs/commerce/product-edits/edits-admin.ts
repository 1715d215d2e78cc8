import type { AdminCaller } from '../../../shared/auth/caller.js';
import { DEFAULT_CATALOG } from '../../../shared/feeds/storage/catalogs.js';
import { readRecord } from '../../../shared/feeds/storage/snapshot.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import { pageOf } from '../../../shared/search/limits.js';
import type { Store } from '../../../shared/store.js';
import type { Resolvers } from '../generated/admin.js';
import { attributesAt, editProduct } from './edit-product.js';
import { ON_HAND } from './edit-table.js';

export function productEditsAdmin(store: Store): GraphModule {
  const { read } = store.database;
  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      async productEdits(_, { catalog, productId, offset, limit }) {
        const page = pageOf(offset, limit);
        const record = await readRecord(read, 'products', catalog, productId);
        const rows = await read
          .selectFrom('product_edits')
          .selectAll()
          .where((row) => row.and({ catalog, product_id: productId }))
          .orderBy('position', 'desc')
          .offset(page.offset)
          .limit(page.limit)
          .execute();
        return rows.map(({ variant_id: variantId, view, field, ...row }) => {
          const after: unknown = JSON.parse(row.new_value ?? 'null');
          const now = attributesAt(record, { catalog, productId, variantId, view })[field] ?? null;
          return {
            variantId,
            view,
            field,
            before: JSON.parse(row.old_value ?? 'null'),
            after,
            changedAt: new Date(row.changed_at).toISOString(),
            changedBy: row.changed_by,
            stands: field === ON_HAND ? null : now === after,
          };
        });
      },
    },
    Mutation: {
      async editProduct(_, { item, set, expected }, { admin }) {
        const level = { ...item, catalog: item.catalog ?? DEFAULT_CATALOG };
        await editProduct(store, level, { set, expected: expected ?? {} }, admin.name);
        return true;
      },
    },
  };
  return { typeDefs: readSdl('./product-edits.admin.graphql', import.meta.url), resolvers };
}
