import { makeExecutableSchema } from '@graphql-tools/schema';
import { type IResolvers, MapperKind, mapSchema } from '@graphql-tools/utils';
import { assertValidSchema, type GraphQLFieldResolver, GraphQLObjectType, type GraphQLSchema } from 'graphql';
import type { Extension } from '../../shared/plugins/extension.js';

const renamed = (name: string) => (type: GraphQLObjectType) =>
  new GraphQLObjectType({ ...type.toConfig(), name });

type Resolver = GraphQLFieldResolver<unknown, unknown>;

/**
 * Hides a resolver from mergeSchemas, which drops those that it knows as defaults. A remote schema would lose
 * its nested aliases with them.
 */
function keep(resolve: Resolver): Resolver {
  return (...call) => resolve(...call);
}

/** An extension's schema, in the form that merging needs. */
export function plainSchema(extension: Extension): GraphQLSchema {
  const schema =
    'schema' in extension
      ? extension.schema
      : makeExecutableSchema({ typeDefs: extension.typeDefs, resolvers: extension.resolvers as IResolvers });
  if (schema.getQueryType()) assertValidSchema(schema);

  const conventional = mapSchema(schema, {
    // mergeSchemas loses the fields of a root type with any other name.
    [MapperKind.QUERY]: renamed('Query'),
    [MapperKind.MUTATION]: renamed('Mutation'),
    // The gateway serves none.
    [MapperKind.SUBSCRIPTION]: () => null,
  });
  return mapSchema(conventional, {
    [MapperKind.OBJECT_FIELD]: (field) => ({
      ...field,
      resolve: field.resolve && keep(field.resolve),
    }),
  });
}
