import {
  type FieldNode,
  type GraphQLCompositeType,
  type GraphQLField,
  isUnionType,
  Kind,
  type NamedTypeNode,
  SchemaMetaFieldDef,
  type SelectionSetNode,
  TypeMetaFieldDef,
  TypeNameMetaFieldDef,
} from 'graphql';

export type Field = GraphQLField<unknown, unknown>;

/** The fields of a selection that share one key in the answer, and so are merged. */
export type FieldGroup = [FieldNode, ...FieldNode[]];

const META_FIELDS = new Map<string, Field>(
  [SchemaMetaFieldDef, TypeMetaFieldDef, TypeNameMetaFieldDef].map((field) => [field.name, field]),
);

export function fieldDefinition(parent: GraphQLCompositeType, name: string): Field | undefined {
  return META_FIELDS.get(name) ?? (isUnionType(parent) ? undefined : parent.getFields()[name]);
}

export const responseKey = ({ alias, name }: FieldNode): string => (alias ?? name).value;

export const isIntrospection = ({ name }: FieldNode): boolean =>
  name.value === SchemaMetaFieldDef.name || name.value === TypeMetaFieldDef.name;

export const selectionSetsOf = (group: FieldGroup): SelectionSetNode[] =>
  group.flatMap(({ selectionSet }) => selectionSet ?? []);

/** The specification's CollectFields, for a normalized operation. */
export function collectFields(
  selectionSets: readonly SelectionSetNode[],
  applies: (condition: NamedTypeNode) => boolean = () => true,
  groups = new Map<string, FieldGroup>(),
): Map<string, FieldGroup> {
  for (const node of selectionSets.flatMap(({ selections }) => selections)) {
    if (node.kind === Kind.FIELD) {
      const group = groups.get(responseKey(node));
      if (group) group.push(node);
      else groups.set(responseKey(node), [node]);
    } else if (node.kind === Kind.INLINE_FRAGMENT && (!node.typeCondition || applies(node.typeCondition))) {
      collectFields([node.selectionSet], applies, groups);
    }
  }
  return groups;
}

/** Assigning to `__proto__`, which is a valid alias, would set the prototype. */
export function setField(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key === '__proto__') Object.defineProperty(object, key, { value, enumerable: true });
  else object[key] = value;
}
