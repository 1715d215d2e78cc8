import {
  ATTRIBUTE_PREFIX,
  type EnrichedType,
  type FieldShape,
  type ItemField,
  variablesIn,
} from '../../../shared/resources/enrichment-settings.js';

export interface ObjectType {
  readonly name: string;
  readonly fields: Readonly<Record<string, FieldShape>>;
  readonly setting: readonly string[];
}

function typesBelow(fields: ObjectType['fields'], place: readonly string[]): ObjectType[] {
  return Object.entries(fields).flatMap(([field, { type, fields: inner }]) => {
    const setting = [...place, field];
    return inner
      ? [{ name: type.name, fields: inner, setting }, ...typesBelow(inner, [...setting, 'fields'])]
      : [];
  });
}

/** Every object type that the fields define, at any depth, each with its place in the configuration. */
export function objectTypesOf(enriched: readonly EnrichedType[]): ObjectType[] {
  return enriched.flatMap(({ fields, section }) => typesBelow(fields, [section]));
}

/** Every field is nullable, so that a failure does not propagate to its parent. */
function fieldSdl([name, { type, description }]: [string, FieldShape]): string {
  const typeName = type.isList ? `[${type.name}]` : type.name;
  return `${description ? JSON.stringify(description) : ''} ${name}: ${typeName}`;
}

/** What the gateway must fetch from commerce before it asks for a field. */
function requirementsOf(field: ItemField): string[] {
  const variables = variablesIn(field);
  return [
    ...(variables.includes('view') ? ['viewId'] : []),
    ...(variables.some((it) => it.startsWith(ATTRIBUTE_PREFIX)) ? ['allAttrs { name values }'] : []),
  ];
}

const requires = ({ fields }: EnrichedType, name: string): boolean =>
  Object.values(fields).flatMap(requirementsOf).join().includes(name);

function extensionSdl(type: EnrichedType): string {
  const fields = Object.entries(type.fields).map(([name, field]) => {
    const requirements = requirementsOf(field).join(' ');
    return `${fieldSdl([name, field])} ${requirements && `@requires(fields: "${requirements}")`}`;
  });
  return `
    extend type ${type.name} @key(fields: "itemId { id code }") {
      itemId: ItemId! @external
      ${requires(type, 'viewId') ? 'viewId: String @external' : ''}
      ${requires(type, 'allAttrs') ? 'allAttrs: [Attribute] @external' : ''}
      ${fields.join('\n')}
    }`;
}

/** In the syntax of Federation 1, since it is appended to the extensions' plain SDL, which counts as that. */
export function itemSdl(enriched: readonly EnrichedType[], types: readonly ObjectType[]): string {
  const needsAttributes = enriched.some((type) => requires(type, 'allAttrs'));
  return `
    type ItemId { id: String! code: String }
    ${needsAttributes ? 'type Attribute { name: String! @external values: [String] @external }' : ''}
    ${enriched.map(extensionSdl).join('\n')}
    ${types.map(({ name, fields }) => `type ${name} { ${Object.entries(fields).map(fieldSdl).join('\n')} }`).join('\n')}
  `;
}
