import { mergeSchemas } from '@graphql-tools/schema';
import { MapperKind, mapSchema } from '@graphql-tools/utils';
import { GraphQLInputObjectType, type GraphQLSchema, parse, printSchema } from 'graphql';
import { messageOf, quote } from '../../shared/errors.js';
import { composeSupergraph } from '../../shared/graphql/supergraph.js';
import { ADDITIONS, YIELDING_NAMES } from '../../shared/graphql/yielding-names.js';
import type { Extension } from '../../shared/plugins/extension.js';
import { conflictsBetween, type DefinedNames, namesInSchema } from './name-conflicts.js';
import { plainSchema } from './plain-schema.js';

export type NamedExtension = readonly [name: string, extension: Extension];

export interface Merged {
  readonly schema: GraphQLSchema;
  /** A sentence for each extension that was left out. */
  readonly problems: readonly string[];
}

/** All that federation asks of a subgraph without entities. */
const SERVICE_FIELD = 'type _Service { sdl: String } type Query { _service: _Service! }';

/** Federation does not know `@oneOf`. The schema that runs the operation still enforces it. */
function sdlOf(schema: GraphQLSchema): string {
  const plainInput = (type: GraphQLInputObjectType) =>
    new GraphQLInputObjectType({ ...type.toConfig(), isOneOf: false });
  return printSchema(mapSchema(schema, { [MapperKind.INPUT_OBJECT_TYPE]: plainInput }));
}

function asSubgraph(schemas: GraphQLSchema[]): GraphQLSchema {
  const merged = mergeSchemas({ schemas });
  const sdl = sdlOf(merged);
  return mergeSchemas({
    schemas: [merged],
    typeDefs: SERVICE_FIELD,
    resolvers: { Query: { _service: () => ({ sdl }) } },
  });
}

/** The gateway takes or refuses a subgraph whole, so what it would refuse has to be found beforehand. */
function requireComposable(schemas: GraphQLSchema[]): void {
  const typeDefs = parse(sdlOf(mergeSchemas({ schemas })));
  composeSupergraph([{ name: 'extensions', url: 'subgraph:extensions', typeDefs }]);
}

/** The built-in extension, without the additions that yield to one of these names. */
function yieldingTo(names: DefinedNames, builtIn: GraphQLSchema): GraphQLSchema {
  const yielded = ADDITIONS.flatMap((it) => (it.names.some((name) => names.has(name)) ? it.names : []));
  if (yielded.length === 0) return builtIn;
  const drop = (name: string) => (yielded.includes(name) ? null : undefined);
  return mapSchema(builtIn, {
    [MapperKind.TYPE]: ({ name }) => drop(name),
    [MapperKind.FIELD]: (_, field, type) => drop(`${type}.${field}`),
  });
}

const withoutYielding = (names: DefinedNames): DefinedNames =>
  new Map([...names].filter(([name]) => !YIELDING_NAMES.includes(name)));

/**
 * Merges plain schemas into one subgraph. The first is the built-in extension. One that is invalid, or conflicts
 * with the names that are `taken` or with an earlier extension, is left out, so that it cannot take the others down.
 */
export function mergeExtensions(extensions: readonly NamedExtension[], taken: DefinedNames): Merged {
  const owners = new Map([['the graph', taken]]);
  let schemas: GraphQLSchema[] = [];
  const problems: string[] = [];

  for (const [name, extension] of extensions) {
    try {
      const [builtIn, ...others] = schemas;
      const schema = builtIn ? plainSchema(extension) : yieldingTo(taken, plainSchema(extension));
      const names = namesInSchema(schema);
      for (const [owner, owned] of owners) {
        const conflicts = conflictsBetween(owned, names);
        if (conflicts.length > 0) throw new Error(`${owner} already defines ${conflicts.join(', ')}.`);
      }
      const candidate = builtIn ? [yieldingTo(names, builtIn), ...others, schema] : [schema];
      if (builtIn) requireComposable(candidate);
      owners.set(quote(name), builtIn ? names : withoutYielding(names));
      schemas = candidate;
    } catch (error) {
      problems.push(`The extension ${quote(name)} is left out: ${messageOf(error)}`);
    }
  }
  return { schema: asSubgraph(schemas), problems };
}
