import { buildSubgraphSchema } from '@apollo/subgraph';
import { type DocumentNode, GraphQLError, Kind, type NameNode, parse, print, visit } from 'graphql';
import { z } from 'zod';
import type { Caller } from '../../shared/auth/caller.js';
import type { Executor } from '../../shared/graphql/executor.js';
import { localExecutor } from '../../shared/graphql/local-executor.js';
import { asSubgraphModule } from '../../shared/graphql/module.js';
import { interpreted } from '../../shared/graphql/runners.js';
import { parseInput } from '../../shared/http/input.js';
import type { Log } from '../../shared/log.js';

/** Composition drops federation's own names, so inside the graph these stand in for them. */
const STAND_INS = new Map([
  ['_entities', 'federationEntities'],
  ['_service', 'federationService'],
  ['_Any', 'FederationAny'],
  ['_Entity', 'FederationEntity'],
  ['_Service', 'FederationService'],
]);

const typeDefs = parse(`
  extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@shareable"])
  scalar FederationAny
  union FederationEntity = Item
  type FederationService { sdl: String }
  type ItemId @shareable { id: String!  code: String }
  type Item @key(fields: "itemId { id code }", resolvable: false) { itemId: ItemId! }
  type Query {
    federationEntities(representations: [FederationAny!]!): [FederationEntity]!
    federationService: FederationService!
  }
`);

const representations = z.array(
  z.object({
    __typename: z.literal('Item'),
    itemId: z.object({ id: z.string(), code: z.string().nullish() }),
  }),
);

/**
 * A subgraph that gives the graph federation's two root fields. It only hands each representation back as an item's
 * key, and the planner then joins that with whichever subgraphs have the selected fields.
 */
export function federationFields(sdlFor: (caller: Caller) => string, log: Log): Executor<Caller> {
  const Query = {
    federationEntities: (_: unknown, args: { representations: unknown }) =>
      parseInput(representations, args.representations, 'The list of representations'),
    federationService: (_: unknown, __: unknown, caller: Caller) => ({ sdl: sdlFor(caller) }),
  };
  const schema = buildSubgraphSchema([asSubgraphModule({ typeDefs, resolvers: { Query } })]);
  return localExecutor(schema, interpreted, (caller) => caller, log);
}

function parsed(text: string, maxTokens: number): DocumentNode | undefined {
  try {
    return parse(text, { maxTokens, noLocation: true });
  } catch (error) {
    if (error instanceof GraphQLError || error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The document with the stand-ins' names. Undefined when it has none of federation's, or cannot be read. */
export function withStandIns(text: string, maxTokens: number): string | undefined {
  const document = /_entities|_service/.test(text) ? parsed(text, maxTokens) : undefined;
  let isChanged = false;
  function standIn({ value }: NameNode): NameNode | undefined {
    const name = STAND_INS.get(value);
    isChanged ||= name !== undefined;
    return name === undefined ? undefined : { kind: Kind.NAME, value: name };
  }

  const renamed =
    document &&
    visit(document, {
      Field(node) {
        const name = standIn(node.name);
        return name && { ...node, name, alias: node.alias ?? node.name };
      },
      NamedType(node) {
        const name = standIn(node.name);
        return name && { ...node, name };
      },
    });
  return renamed && isChanged ? print(renamed) : undefined;
}
