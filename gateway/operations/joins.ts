import { getDirective } from '@graphql-tools/utils';
import {
  type GraphQLCompositeType,
  type GraphQLNamedType,
  type GraphQLSchema,
  getNamedType,
  isCompositeType,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { type Field, fieldDefinition } from './fields.js';

/**
 * Counts the places where a normalized operation passes from one subgraph to another. Each becomes a step of the
 * query plan, and planning, which cannot be interrupted, takes about a millisecond for each.
 */
export function joinCounter(supergraph: GraphQLSchema): (operation: OperationDefinitionNode) => number {
  const known = new Map<Field, string[]>();

  function subgraphsOf(field: Field, parent: GraphQLCompositeType): string[] {
    const subgraphs =
      known.get(field) ??
      (getDirective(supergraph, field, 'join__field') ?? getDirective(supergraph, parent, 'join__type') ?? [])
        .filter(({ external }) => !external)
        .map(({ graph }) => String(graph));
    known.set(field, subgraphs);
    return subgraphs;
  }

  /** `current` holds the subgraphs that the parent can have come from, and is undefined at the root. */
  function count(
    { selections }: SelectionSetNode,
    parent?: GraphQLNamedType | null,
    current?: string[],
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
      const owners = subgraphsOf(field, parent);
      const staying = owners.filter((name) => current?.includes(name) ?? true);
      if (staying.length === 0) joined.add(owners.join());
      if (node.selectionSet)
        below += count(node.selectionSet, getNamedType(field.type), staying.length > 0 ? staying : owners);
    }
    return joined.size + below;
  }

  return ({ operation, selectionSet }) => count(selectionSet, supergraph.getRootType(operation));
}
