import { getDirective } from '@graphql-tools/utils';
import { type GraphQLSchema, isCompositeType, isEnumType } from 'graphql';
import { type Field, fieldDefinition } from './fields.js';

const known = new WeakMap<Field, readonly string[]>();

/** The names of the subgraphs that can resolve a field, by the supergraph's `@join__` directives. */
export function subgraphsOf(
  supergraph: GraphQLSchema,
  typeName: string,
  fieldName: string,
): readonly string[] {
  const type = supergraph.getType(typeName);
  const field = isCompositeType(type) ? fieldDefinition(type, fieldName) : undefined;
  const graphs = supergraph.getType('join__Graph');
  if (!type || !field || !isEnumType(graphs)) return [];

  const subgraphs =
    known.get(field) ??
    (getDirective(supergraph, field, 'join__field') ?? getDirective(supergraph, type, 'join__type') ?? [])
      .filter(({ external, usedOverridden }) => !external && !usedOverridden)
      .flatMap(({ graph }) => graphs.getValue(graph) ?? [])
      .map((value) => String(getDirective(supergraph, value, 'join__graph')?.[0]?.name));
  known.set(field, subgraphs);
  return subgraphs;
}
