import {
  type GraphQLNamedType,
  type GraphQLSchema,
  getNamedType,
  isCompositeType,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { fieldDefinition } from './fields.js';
import { subgraphsOf } from './supergraph-fields.js';

/**
 * Counts the places where a normalized operation passes from one subgraph to another. Each becomes a step of the
 * query plan, and planning, which cannot be interrupted, takes about a millisecond for each.
 */
export function countJoins(
  supergraph: GraphQLSchema,
  { operation, selectionSet }: OperationDefinitionNode,
): number {
  /** `current` holds the subgraphs that the parent can have come from, and is undefined at the root. */
  function count(
    { selections }: SelectionSetNode,
    parent?: GraphQLNamedType | null,
    current?: readonly string[],
  ): number {
    if (!isCompositeType(parent)) return 0;
    const joined = new Set<string>();
    let below = 0;
    for (const node of selections) {
      if (node.kind === Kind.INLINE_FRAGMENT) {
        const type = node.typeCondition ? supergraph.getType(node.typeCondition.name.value) : parent;
        below += count(node.selectionSet, type, current);
      }
      const field = node.kind === Kind.FIELD ? fieldDefinition(parent, node.name.value) : undefined;
      if (node.kind !== Kind.FIELD || !field || field.name === '__typename') continue;
      const owners = subgraphsOf(supergraph, parent.name, field.name);
      const staying = owners.filter((name) => current?.includes(name) ?? true);
      if (staying.length === 0) joined.add(owners.join());
      if (node.selectionSet)
        below += count(node.selectionSet, getNamedType(field.type), staying.length > 0 ? staying : owners);
    }
    return joined.size + below;
  }

  return count(selectionSet, supergraph.getRootType(operation));
}
