import { mergeSchemas } from '@graphql-tools/schema';
import { MapperKind, mapSchema } from '@graphql-tools/utils';
import { GraphQLInputObjectType, type GraphQLSchema, parse, printSchema } from 'graphql';
import { messageOf, quote } from '../../shared/errors.js';
import { composeSupergraph } from '../../shared/graphql/supergraph.js';
import { YIELDING_FIELDS } from '../../shared/graphql/yielding-fields.js';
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

/** The built-in extension, without the fields that yield to one of these names. */
function yieldingTo(names: DefinedNames, builtIn: GraphQLSchema): GraphQLSchema {
  const yields = (field: string) => YIELDING_FIELDS.has(field) && names.has(field);
  return mapSchema(builtIn, {
    [MapperKind.ROOT_FIELD]: (_, field, type) => (yields(`${type}.${field}`) ? null : undefined),
  });
}

const withoutYielding = (names: DefinedNames): DefinedNames =>
  new Map([...names].filter(([name]) => !YIELDING_FIELDS.has(name)));

/**
 * Merges plain schemas into one subgraph. One that is invalid, or conflicts with the built-in subgraphs or an
 * earlier extension, is left out, so that it cannot take the others down with it.
 */
export function mergeExtensions(extensions: readonly NamedExtension[], builtIn: DefinedNames): Merged {
  const owners = new Map([['the graph', withoutYielding(builtIn)]]);
  let schemas: GraphQLSchema[] = [];
  const problems: string[] = [];

  for (const [name, extension] of extensions) {
    try {
      const schema = plainSchema(extension);
      const names = namesInSchema(schema);
      for (const [owner, taken] of owners) {
        const conflicts = conflictsBetween(taken, names);
        if (conflicts.length > 0) throw new Error(`${owner} already defines ${conflicts.join(', ')}.`);
      }
      // The first is the built-in one.
      const [first, ...others] = schemas;
      const candidate = first ? [yieldingTo(names, first), ...others, schema] : [schema];
      if (first) requireComposable(candidate);
      owners.set(quote(name), first ? names : withoutYielding(names));
      schemas = candidate;
    } catch (error) {
      problems.push(`The extension ${quote(name)} is left out: ${messageOf(error)}`);
    }
  }
  return { schema: asSubgraph(schemas), problems };
}
