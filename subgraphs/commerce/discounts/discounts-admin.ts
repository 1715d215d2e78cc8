import type { AdminCaller } from '../../../shared/auth/caller.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import type { Store } from '../../../shared/store.js';
import type { Resolvers } from '../generated/admin.js';
import { canonicalCode, discountSettings } from './settings.js';

export function discountsAdmin({ config, database }: Store): GraphModule {
  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      async discountUses() {
        const rows = await database.read.selectFrom('discount_uses').selectAll().execute();
        const uses = new Map(rows.map((row) => [row.code, row.uses]));
        return config
          .entries(discountSettings)
          .map(({ id }) => ({ code: id, uses: uses.get(canonicalCode(id)) ?? 0 }));
      },
    },
  };
  return { typeDefs: readSdl('./discounts.admin.graphql', import.meta.url), resolvers };
}
