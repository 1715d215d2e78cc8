import { hash } from 'node:crypto';
import {
  type FieldNode,
  type GraphQLCompositeType,
  getNamedType,
  isCompositeType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  print,
  type SelectionSetNode,
  stripIgnoredCharacters,
  visit,
} from 'graphql';
import { collectFields, fieldDefinition, selectionSetsOf } from '../operations/fields.js';
import {
  ITEM_SOURCE_FIELD,
  ITEM_TYPE,
  ITEMS_FIELD,
  type JoinedSchema,
  type JoinedService,
} from './joined-schema.js';

/** What is asked of the items at one place of an operation. */
export interface ItemSelection {
  /** The same for the same selection, in whichever operation. */
  readonly digest: string;
  /** An operation that answers it for a list of items, which is its root value. */
  readonly text: string;
  readonly variableNames: readonly string[];
  readonly fieldNames: ReadonlySet<string>;
  readonly services: readonly JoinedService[];
}

/** Where in an answer the items are, by response key. What holds no item is left out. */
export type ItemPaths = ItemSelection | Map<string, ItemPaths>;

const setOf = (selections: readonly FieldNode[]): SelectionSetNode => ({
  kind: Kind.SELECTION_SET,
  selections,
});
const fieldNamed = (value: string, selectionSet?: SelectionSetNode): FieldNode => ({
  kind: Kind.FIELD,
  name: { kind: Kind.NAME, value },
  selectionSet,
});

function withUsedVariables(
  operation: OperationDefinitionNode,
  selectionSet: SelectionSetNode,
): OperationDefinitionNode {
  const used = new Set<string>();
  visit(selectionSet, { Variable: ({ name }) => void used.add(name.value) });
  const variableDefinitions = operation.variableDefinitions?.filter(({ variable }) =>
    used.has(variable.name.value),
  );
  return {
    kind: Kind.OPERATION_DEFINITION,
    operation: operation.operation,
    variableDefinitions,
    selectionSet,
  };
}

/**
 * Splits a normalized query in two, so that each item can be answered, and cached, by itself:
 *
 *     { page { total items { slug } } }      →      { page { total items { _source } } }  and  { _items { slug } }
 *
 * An item that leads to other items stays in the outer query, since its answer depends on theirs.
 */
export function splitAtItems(
  joined: JoinedSchema,
  operation: OperationDefinitionNode,
  root: GraphQLCompositeType,
): { outer: OperationDefinitionNode; paths: ItemPaths } {
  function selectionOf(selectionSet: SelectionSetNode, item: GraphQLCompositeType): ItemSelection {
    const inner = withUsedVariables(operation, setOf([fieldNamed(ITEMS_FIELD, selectionSet)]));
    const text = stripIgnoredCharacters(print(inner));
    return {
      digest: hash('sha256', text, 'base64url').slice(0, 22),
      text,
      variableNames: (inner.variableDefinitions ?? []).map(({ variable }) => variable.name.value),
      fieldNames: new Set([...collectFields([selectionSet]).values()].map(([{ name }]) => name.value)),
      services: [...(joined.servicesFor(selectionSet, item) ?? [])],
    };
  }

  function split(sets: readonly SelectionSetNode[], parent: GraphQLCompositeType) {
    const paths = new Map<string, ItemPaths>();
    // Below an interface, the fields depend on each object's type.
    if (!isObjectType(parent)) {
      const selectionSet: SelectionSetNode = {
        kind: Kind.SELECTION_SET,
        selections: sets.flatMap((set) => set.selections),
      };
      return { selectionSet, paths };
    }

    const fields = [...collectFields(sets)].map(([key, group]): FieldNode => {
      const type = getNamedType(fieldDefinition(parent, group[0].name.value)?.type);
      if (!isCompositeType(type)) return group[0];
      const inner = split(selectionSetsOf(group), type);
      if (inner.paths.size > 0) paths.set(key, inner.paths);
      if (inner.paths.size > 0 || type.name !== ITEM_TYPE)
        return { ...group[0], selectionSet: inner.selectionSet };
      paths.set(key, selectionOf(inner.selectionSet, type));
      return { ...group[0], selectionSet: setOf([fieldNamed(ITEM_SOURCE_FIELD)]) };
    });
    return { selectionSet: setOf(fields), paths };
  }

  const { selectionSet, paths } = split([operation.selectionSet], root);
  return { outer: { ...operation, selectionSet }, paths };
}
