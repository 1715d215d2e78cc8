import { placeholdersIn } from '../../../shared/resources/address.js';
import { ATTRIBUTE_PREFIX, type FieldShape, type ItemField } from './settings.js';

export interface ObjectType {
  readonly name: string;
  readonly fields: Readonly<Record<string, FieldShape>>;
  readonly setting: readonly string[];
}

/** Every object type that the fields define, at any depth, each with its place in the configuration. */
export function objectTypesOf(
  fields: ObjectType['fields'],
  place: readonly string[] = ['itemFields'],
): ObjectType[] {
  return Object.entries(fields).flatMap(([field, { type, fields: inner }]) => {
    const setting = [...place, field];
    return inner
      ? [{ name: type.name, fields: inner, setting }, ...objectTypesOf(inner, [...setting, 'fields'])]
      : [];
  });
}

/** Every field is nullable, so that a failure does not propagate to its parent. */
function fieldSdl([name, { type, description }]: [string, FieldShape]): string {
  const typeName = type.isList ? `[${type.name}]` : type.name;
  return `${description ? JSON.stringify(description) : ''} ${name}: ${typeName}`;
}

/** What the gateway must fetch from commerce before it asks for a field. */
function requirementsOf({ path }: ItemField): string[] {
  const variables = placeholdersIn(path);
  return [
    ...(variables.includes('view') ? ['viewId'] : []),
    ...(variables.some((it) => it.startsWith(ATTRIBUTE_PREFIX)) ? ['allAttrs { name values }'] : []),
  ];
}

/** In the syntax of Federation 1, since it is appended to the extensions' plain SDL, which counts as that. */
export function itemSdl(
  itemFields: Readonly<Record<string, ItemField>>,
  types: readonly ObjectType[],
): string {
  const required = Object.values(itemFields).flatMap(requirementsOf).join();
  const when = (field: string, sdl: string) => (required.includes(field) ? sdl : '');
  const fields = Object.entries(itemFields).map(([name, field]) => {
    const requirements = requirementsOf(field).join(' ');
    return `${fieldSdl([name, field])} ${requirements && `@requires(fields: "${requirements}")`}`;
  });
  return `
    type ItemId { id: String! code: String }
    ${when('allAttrs', 'type Attribute { name: String! @external values: [String] @external }')}
    extend type Item @key(fields: "itemId { id code }") {
      itemId: ItemId! @external
      ${when('viewId', 'viewId: String @external')}
      ${when('allAttrs', 'allAttrs: [Attribute] @external')}
      ${fields.join('\n')}
    }
    ${types.map(({ name, fields }) => `type ${name} { ${Object.entries(fields).map(fieldSdl).join('\n')} }`).join('\n')}
  `;
}
