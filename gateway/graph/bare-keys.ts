import { type DocumentNode, type FieldDefinitionNode, Kind, type TypeNode, visit } from 'graphql';

export const namedTypeOf = (type: TypeNode): string =>
  type.kind === Kind.NAMED_TYPE ? type.name.value : namedTypeOf(type.type);

function fieldsByType({ definitions }: DocumentNode): Map<string, FieldDefinitionNode[]> {
  const types = new Map<string, FieldDefinitionNode[]>();
  for (const node of definitions) {
    if (node.kind !== Kind.OBJECT_TYPE_DEFINITION && node.kind !== Kind.OBJECT_TYPE_EXTENSION) continue;
    types.set(node.name.value, [...(types.get(node.name.value) ?? []), ...(node.fields ?? [])]);
  }
  return types;
}

/**
 * Federation 1 let a key name an object and mean all its fields, which Federation 2 rejects. This spells it out:
 * `@key(fields: "itemId")` becomes `@key(fields: "itemId { id code }")`.
 */
export function expandBareKeys(typeDefs: DocumentNode): DocumentNode {
  const types = fieldsByType(typeDefs);

  function spellOut(owner: string, fieldName: string, ancestors: readonly string[]): string {
    const field = types.get(owner)?.find(({ name }) => name.value === fieldName);
    const type = field ? namedTypeOf(field.type) : '';
    const inner = ancestors.includes(type) ? undefined : types.get(type);
    if (!inner) return fieldName;
    return `${fieldName} { ${inner.map(({ name }) => spellOut(type, name.value, [...ancestors, type])).join(' ')} }`;
  }

  let owner = '';
  const enterType = ({ name }: { name: { value: string } }) => {
    owner = name.value;
  };
  return visit(typeDefs, {
    ObjectTypeDefinition: enterType,
    ObjectTypeExtension: enterType,
    Directive: ({ name }) => (name.value === 'key' ? undefined : false),
    Argument(argument) {
      const { name, value } = argument;
      if (name.value !== 'fields' || value.kind !== Kind.STRING || value.value.includes('{')) return false;
      const fields = value.value.replace(/\w+/g, (field) => spellOut(owner, field, [owner]));
      return { ...argument, value: { ...value, value: fields } };
    },
    FieldDefinition: () => false,
  });
}
