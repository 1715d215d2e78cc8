import { buildSubgraphSchema } from '@apollo/subgraph';
import { type DocumentNode, GraphQLError, type NameNode, parse, visit } from 'graphql';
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
    return parse(text, { maxTokens });
  } catch (error) {
    if (error instanceof GraphQLError || error instanceof RangeError) return undefined;
    throw error;
  }
}

/**
 * The document with the stand-ins' names. Undefined when it has none of federation's, or cannot be read. The text is
 * edited in place, because it has not passed the limits yet, and printing takes time cubic in a document's depth.
 */
export function withStandIns(text: string, maxTokens: number): string | undefined {
  const document = /_entities|_service/.test(text) ? parsed(text, maxTokens) : undefined;
  if (!document) return undefined;
  let edited = '';
  let copiedTo = 0;
  function replace({ value, loc }: NameNode, needsAlias: boolean): void {
    const standIn = STAND_INS.get(value);
    if (standIn === undefined || !loc) return;
    edited += text.slice(copiedTo, loc.start) + (needsAlias ? `${value}: ${standIn}` : standIn);
    copiedTo = loc.end;
  }

  visit(document, {
    Field: ({ name, alias }) => replace(name, !alias),
    NamedType: ({ name }) => replace(name, false),
  });
  return copiedTo > 0 ? edited + text.slice(copiedTo) : undefined;
}
