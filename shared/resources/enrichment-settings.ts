import { z } from 'zod';
import type { Configuration } from '../config/configuration.js';
import { defineSection } from '../config/section.js';
import { placeholdersIn } from './address.js';
import { namesInLink } from './link.js';

export const SCALARS = ['String', 'ID', 'Int', 'Float', 'Boolean'];
export const ATTRIBUTE_PREFIX = 'attributes.';
const VARIABLES = ['id', 'code', 'view', 'channel', 'locale', 'currency'];

/** One GraphQL field, and where a resource holds its value. */
export interface FieldShape {
  readonly type: { readonly name: string; readonly isList: boolean };
  readonly description?: string;
  /** A path into the resource. */
  readonly from?: string;
  /** A link template, filled from the resource. */
  readonly link?: string;
  /** Present when the type is an object. */
  readonly fields?: Readonly<Record<string, FieldShape>>;
}

const NAME = /^(?!__)[A-Za-z_]\w*$/;
const TYPE_HELP = 'Expected a type such as String, [Int] or ProductData, with no "!"';

/** YAML reads an unquoted `[String]` as a list. */
const written = (type: unknown): unknown => (Array.isArray(type) ? `[${type}]` : type);

const type = z
  .preprocess(written, z.string(TYPE_HELP))
  .transform((text) => ({ name: text.replace(/^\[(.*)\]$/, '$1'), isList: text.startsWith('[') }))
  .refine(({ name }) => NAME.test(name), TYPE_HELP);

const byFieldName = <T>(field: z.ZodType<T>) =>
  z.record(z.string().regex(NAME, 'Expected a name of letters, digits and "_"'), field);

function checkShape({ type, fields, link }: FieldShape, context: z.RefinementCtx): void {
  const addIssue = (message: string) => context.addIssue({ code: 'custom', message });
  const isScalar = SCALARS.includes(type.name);
  if (isScalar && fields) addIssue('With fields, give a type name of your own, such as ProductData');
  if (!isScalar && Object.keys(fields ?? {}).length === 0) {
    addIssue(`${type.name} needs fields, as it is none of ${SCALARS.join(', ')}`);
  }
  if (link !== undefined && type.name !== 'String') addIssue('A link has the type String');
}

const shape = {
  type: type.prefault('String'),
  description: z.string().optional(),
  from: z.string().optional(),
  link: z.string().optional(),
  fields: z.lazy(() => byFieldName(nestedField)).optional(),
};

/** `weight: Float` is short for `weight: { type: Float }`. */
const nestedField: z.ZodType<FieldShape> = z.preprocess(
  (given) => (typeof written(given) === 'string' ? { type: given } : given),
  z.strictObject(shape).superRefine(checkShape),
);

const isVariable = (name: string): boolean => VARIABLES.includes(name) || name.startsWith(ATTRIBUTE_PREFIX);

const path = z.string().refine((template) => placeholdersIn(template).every(isVariable), {
  error: `The variables are ${[...VARIABLES, `${ATTRIBUTE_PREFIX}NAME`].map((it) => `{${it}}`).join(', ')}`,
});

const itemField = z.strictObject({ ...shape, space: z.string(), path }).superRefine(checkShape);

export type ItemField = z.output<typeof itemField>;

export const itemFieldSettings = defineSection('itemFields', byFieldName(itemField).default({}));
export const variantFieldSettings = defineSection('variantFields', byFieldName(itemField).default({}));

/** A type that gains fields, and the section of the configuration that holds them. */
export interface EnrichedType {
  readonly name: 'Item' | 'ItemVariant';
  readonly section: 'itemFields' | 'variantFields';
  readonly fields: Readonly<Record<string, ItemField>>;
}

export function enrichedTypes(config: Configuration): EnrichedType[] {
  const types: EnrichedType[] = [
    { name: 'Item', section: 'itemFields', fields: config.get(itemFieldSettings) },
    { name: 'ItemVariant', section: 'variantFields', fields: config.get(variantFieldSettings) },
  ];
  return types.filter(({ fields }) => Object.keys(fields).length > 0);
}

function namesInLinks({ link = '', fields = {} }: FieldShape): string[] {
  return [...namesInLink(link), ...Object.values(fields).flatMap(namesInLinks)];
}

/** The variables in a field's path and in its links. */
export function variablesIn(field: ItemField): string[] {
  return [...placeholdersIn(field.path), ...namesInLinks(field).filter(isVariable)];
}

/** Naming an attribute here is what lets it leave the commerce service, if it is private. */
export function attributesUsed(config: Configuration): string[] {
  const variables = enrichedTypes(config).flatMap(({ fields }) => Object.values(fields).flatMap(variablesIn));
  const attributes = variables.filter((name) => name.startsWith(ATTRIBUTE_PREFIX));
  return [...new Set(attributes.map((name) => name.slice(ATTRIBUTE_PREFIX.length)))];
}
