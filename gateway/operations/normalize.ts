import {
  type DirectiveNode,
  type DocumentNode,
  doTypesOverlap,
  type FieldNode,
  type FragmentSpreadNode,
  type GraphQLCompositeType,
  GraphQLIncludeDirective,
  type GraphQLSchema,
  GraphQLSkipDirective,
  getDirectiveValues,
  getNamedType,
  type InlineFragmentNode,
  isCompositeType,
  isTypeSubTypeOf,
  Kind,
  type OperationDefinitionNode,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';
import { fragmentsIn } from '../../shared/graphql/fragments.js';
import { fieldDefinition } from './fields.js';

export type Variables = Readonly<Record<string, unknown>>;

const isCondition = ({ name }: DirectiveNode): boolean => name.value === 'skip' || name.value === 'include';

/**
 * Rewrites a valid operation into a plain one with the same answer for these variables. `@skip` and `@include`
 * are decided, fragments are inlined, and a type condition stays only where the type is not known in advance:
 *
 *     item { ...Tile  slug @skip(if: true) }                          item { displayName  url }
 *     fragment Tile on ItemLike { displayName ... on Item { url } }
 *
 * Apollo's planner takes time that grows steeply with nested conditions, and its result shaping drops a type
 * condition inside a fragment on an interface. graphql-jit gets `@skip` on a shared fragment wrong.
 * A selection set may end up empty.
 */
export function normalizeOperation(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Variables,
): OperationDefinitionNode {
  const fragments = fragmentsIn(document);

  const isIncluded = (node: SelectionNode): boolean =>
    getDirectiveValues(GraphQLSkipDirective, node, variables)?.if !== true &&
    getDirectiveValues(GraphQLIncludeDirective, node, variables)?.if !== false;

  function ofField(node: FieldNode, parent: GraphQLCompositeType): FieldNode {
    const type = getNamedType(fieldDefinition(parent, node.name.value)?.type);
    return {
      kind: Kind.FIELD,
      alias: node.alias?.value === node.name.value ? undefined : node.alias,
      name: node.name,
      arguments: node.arguments,
      directives: node.directives?.filter((it) => !isCondition(it)),
      selectionSet: node.selectionSet && isCompositeType(type) ? ofSet(node.selectionSet, type) : undefined,
    };
  }

  function ofFragment(
    node: FragmentSpreadNode | InlineFragmentNode,
    parent: GraphQLCompositeType,
  ): readonly SelectionNode[] {
    const fragment = node.kind === Kind.FRAGMENT_SPREAD ? fragments.get(node.name.value) : node;
    const condition = fragment?.typeCondition ? schema.getType(fragment.typeCondition.name.value) : parent;
    if (!fragment || !isCompositeType(condition) || !doTypesOverlap(schema, parent, condition)) return [];

    const alwaysApplies = isTypeSubTypeOf(schema, parent, condition);
    const selectionSet = ofSet(fragment.selectionSet, alwaysApplies ? parent : condition);
    // A subgraph may have directives of its own for fragments.
    const directives = node.directives?.filter((it) => !isCondition(it)) ?? [];
    if (selectionSet.selections.length === 0 || (alwaysApplies && directives.length === 0))
      return selectionSet.selections;
    const typeCondition = alwaysApplies ? undefined : fragment.typeCondition;
    return [{ kind: Kind.INLINE_FRAGMENT, typeCondition, directives, selectionSet }];
  }

  function ofSet({ selections }: SelectionSetNode, parent: GraphQLCompositeType): SelectionSetNode {
    return {
      kind: Kind.SELECTION_SET,
      selections: selections
        .filter(isIncluded)
        .flatMap((node) => (node.kind === Kind.FIELD ? ofField(node, parent) : ofFragment(node, parent))),
    };
  }

  const root = schema.getRootType(operation.operation);
  return root ? { ...operation, selectionSet: ofSet(operation.selectionSet, root) } : operation;
}
