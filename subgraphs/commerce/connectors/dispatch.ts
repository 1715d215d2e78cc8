import { buildSubgraphSchema } from '@apollo/subgraph';
import {
  concatAST,
  type DocumentNode,
  type GraphQLFieldResolver,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from 'graphql';
import { z } from 'zod';
import type { Caller } from '../../../shared/auth/caller.js';
import { notSupported } from '../../../shared/channels/connector-names.js';
import { linkResolver } from '../../../shared/channels/links.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import { asSubgraphModule } from '../../../shared/graphql/module.js';
import { attributesUsed } from '../../../shared/resources/enrichment-settings.js';
import { SEARCH_LIMITS } from '../../../shared/search/limits.js';
import { attributesWith } from '../catalog/presentation/item.js';
import type { Connector, Connectors } from '../connector.js';
import type { Article, Item, ItemId, ItemVariant } from '../generated/graph.js';

type RootResolver = GraphQLFieldResolver<unknown, Caller>;

const itemsPage = z.object({ items: z.array(z.unknown()) }).nullish();
const withVariants = z.object({ variants: z.array(z.custom<ItemVariant | null>()).nullish() }).nullish();

function resolverOf(connector: Connector, root: string, field: string): RootResolver | undefined {
  return Reflect.get(connector, root)?.[field];
}

/** Builds the commerce subgraph, in which every root field is answered by the caller's connector. */
export function dispatchingSchema(
  typeDefs: readonly DocumentNode[],
  connectors: Connectors,
  config: Configuration,
): GraphQLSchema {
  function dispatch(root: string, field: string): RootResolver {
    return (parent, args, caller, info) => {
      const resolve = resolverOf(connectors.get(caller.connector), root, field);
      if (!resolve) throw notSupported(caller.connector, field);
      // Checked here, so that `requireToken` is enforced for every connector.
      if (root === 'Query') caller.requireBrowsing();
      return resolve(parent, args, caller, info);
    };
  }

  const findItemById = dispatch('Query', 'findItemById');
  const named = attributesUsed(config);
  const allAttrs = (item: Item | ItemVariant) => attributesWith(item, named);
  const Item = {
    url: linkResolver(config),
    allAttrs,
    __resolveReference: ({ itemId }: { itemId: ItemId }, caller: Caller, info: GraphQLResolveInfo) =>
      findItemById({}, { id: `${itemId.id}___${itemId.code ?? ''}` }, caller, info),
  };
  const ItemVariant = {
    allAttrs,
    async __resolveReference(variant: { itemId: ItemId }, caller: Caller, info: GraphQLResolveInfo) {
      const item = withVariants.parse(await Item.__resolveReference(variant, caller, info));
      return item?.variants?.find((it) => it?.itemId.code === variant.itemId.code) ?? null;
    },
  };
  const findItemsByIds = dispatch('Query', 'findItemsByIds');
  const Article = {
    async items({ productIds, viewId }: Article, _: unknown, caller: Caller, info: GraphQLResolveInfo) {
      if (productIds.length === 0) return [];
      const { ids: maxIds, pageSize: limit } = SEARCH_LIMITS;
      const args = { ids: productIds.slice(0, maxIds), limit, queryHint: { viewId } };
      return itemsPage.parse(await findItemsByIds({}, args, caller, info))?.items.filter(Boolean);
    },
  };
  const schema = buildSubgraphSchema([
    asSubgraphModule({ typeDefs: concatAST(typeDefs), resolvers: { Article, Item, ItemVariant } }),
  ]);

  for (const root of [schema.getQueryType(), schema.getMutationType()]) {
    if (!root) continue;
    // Federation's own fields come with their resolvers.
    for (const field of Object.values(root.getFields())) field.resolve ??= dispatch(root.name, field.name);
  }
  return schema;
}
