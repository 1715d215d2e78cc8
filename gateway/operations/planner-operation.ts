import { type FieldNode, Kind, type NameNode, type OperationDefinitionNode, visit } from 'graphql';
import { isIntrospection } from './fields.js';
import type { ReservedNames } from './reserved-names.js';

const nameNode = (value: string): NameNode => ({ kind: Kind.NAME, value });
const TYPENAME: FieldNode = { kind: Kind.FIELD, name: nameNode('__typename') };

export interface PlannerOperation {
  readonly operation: OperationDefinitionNode;
  /** The client's names of the variables that it still uses. */
  readonly variableNames: readonly string[];
  readonly fieldCount: number;
}

/**
 * What Apollo Gateway is asked in place of a normalized operation: reserved names are escaped, introspection is
 * left out, and `__typename` is added where a selection would be empty or depends on the type.
 */
export function plannerOperation(
  normalized: OperationDefinitionNode,
  names: ReservedNames,
): PlannerOperation {
  const used = new Set<string>();
  let fieldCount = 0;
  const operation = visit(
    { ...normalized, variableDefinitions: [] },
    {
      Field: {
        enter(node) {
          fieldCount += 1;
          return isIntrospection(node) ? null : undefined;
        },
        leave: (node) => node.alias && { ...node, alias: nameNode(names.escapeAlias(node.alias.value)) },
      },
      SelectionSet: {
        leave(node) {
          const { selections } = node;
          const isPlain = selections.length > 0 && selections.every(({ kind }) => kind === Kind.FIELD);
          return isPlain ? undefined : { ...node, selections: [...selections, TYPENAME] };
        },
      },
      // Printing indents every line of a block string again at each level.
      StringValue: { leave: (node) => (node.block ? { ...node, block: false } : undefined) },
      Variable: {
        leave(node) {
          used.add(node.name.value);
          return { ...node, name: nameNode(names.escapeVariable(node.name.value)) };
        },
      },
    },
  );

  const variableDefinitions = (normalized.variableDefinitions ?? [])
    .filter(({ variable }) => used.has(variable.name.value))
    .map(({ variable, ...definition }) => ({
      ...definition,
      variable: { ...variable, name: nameNode(names.escapeVariable(variable.name.value)) },
    }));
  return { operation: { ...operation, variableDefinitions }, variableNames: [...used], fieldCount };
}
