import {
  type GraphQLSchema,
  isCompositeType,
  isTypeSubTypeOf,
  Kind,
  type NamedTypeNode,
  type SelectionSetNode,
} from 'graphql';
import { collectFields, type FieldGroup, isIntrospection, selectionSetsOf, setField } from './fields.js';
import type { ReservedNames } from './reserved-names.js';

export type Introspect = (field: FieldGroup) => unknown;

/** Turns what the planner's operation gave at one place into what the client asked for there. */
export type Shape = <Data>(data: Data, introspect: Introspect) => Data | Record<string, unknown>;

export const AS_IT_IS: Shape = (data) => data;

interface ShapedField {
  readonly key: string;
  readonly read: (object: object, introspect: Introspect) => unknown;
}

/** Undoes `plannerOperation` for a normalized selection. Most of an answer needs nothing, and is not walked. */
export function responseShape(
  schema: GraphQLSchema,
  names: ReservedNames,
  selectionSets: readonly SelectionSetNode[],
): Shape {
  const isUnchanged = ({ selections }: SelectionSetNode): boolean =>
    selections.length > 0 &&
    selections.every(
      (node) =>
        node.kind === Kind.FIELD &&
        !isIntrospection(node) &&
        (!node.alias || names.escapeAlias(node.alias.value) === node.alias.value) &&
        (!node.selectionSet || isUnchanged(node.selectionSet)),
    );
  if (selectionSets.every(isUnchanged)) return AS_IT_IS;

  function shapedField(key: string, group: FieldGroup): ShapedField {
    const [first] = group;
    if (isIntrospection(first)) return { key, read: (_, introspect) => introspect(group) };
    const source = first.alias ? names.escapeAlias(key) : key;
    if (!first.selectionSet) return { key, read: (object) => Reflect.get(object, source) };
    const shape = responseShape(schema, names, selectionSetsOf(group));
    const shapeAll = (value: unknown, introspect: Introspect): unknown =>
      Array.isArray(value) ? value.map((entry) => shapeAll(entry, introspect)) : shape(value, introspect);
    return { key, read: (object, introspect) => shapeAll(Reflect.get(object, source), introspect) };
  }

  const byTypeName = new Map<unknown, ShapedField[]>();
  function fieldsOf(typeName: unknown): ShapedField[] {
    const known = byTypeName.get(typeName);
    if (known) return known;
    const type = schema.getType(String(typeName));
    const applies = ({ name }: NamedTypeNode): boolean => {
      const condition = schema.getType(name.value);
      return isCompositeType(type) && isCompositeType(condition) && isTypeSubTypeOf(schema, type, condition);
    };
    const fields = [...collectFields(selectionSets, applies)].map(([key, group]) => shapedField(key, group));
    byTypeName.set(typeName, fields);
    return fields;
  }

  return (data, introspect) => {
    if (typeof data !== 'object' || data === null) return data;
    const object = {};
    for (const { key, read } of fieldsOf(Reflect.get(data, '__typename')))
      setField(object, key, read(data, introspect) ?? null);
    return object;
  };
}
