import { isObject } from '../../is-object.js';
import { describeValue, FeedError } from '../errors.js';
import { checkName } from '../names.js';
import { type CatalogRecord, type Dictionary, put, type ViewRecord } from '../record.js';
import { normalizeAttributes } from './attributes.js';
import type { NormalizeContext } from './context.js';
import { toFlag } from './reserved.js';

type Variant = NonNullable<ViewRecord['variants']>[string];
type Writable<Value> = { -readonly [Key in keyof Value]: Value[Key] };

const FIELDS = {
  product: ['attributes', 'variants', 'views'],
  article: ['attributes', 'views', '@import'],
  productView: ['attributes', 'variants'],
  viewVariant: ['attributes', 'exclude_from_view'],
  attributesOnly: ['attributes'],
};

const invalid = (message: string) => new FeedError('INVALID_VALUE', message);

/** PHP writes an empty object as `[]`. */
const isGiven = (value: unknown): boolean =>
  value !== undefined && value !== null && !(Array.isArray(value) && value.length === 0);

/** Unknown fields beside known ones are ignored. On their own they are misplaced attributes, and an error. */
function fieldsOf(
  value: unknown,
  what: string,
  known: readonly string[],
  { warn }: NormalizeContext,
): Dictionary<unknown> {
  if (Array.isArray(value) && value.length === 0) return {};
  if (!isObject(value))
    throw invalid(`${what} must be an object such as {"attributes":{…}}, not ${describeValue(value)}.`);
  for (const key in value) {
    if (known.includes(key) || !isGiven(value[key])) continue;
    if (!known.some((field) => field in value)) {
      throw invalid(
        `${what} holds ${known.join(', ')}, but not ${describeValue(key)}. Put attributes inside "attributes".`,
      );
    }
    warn('IGNORED_FIELD', key);
  }
  return value;
}

function normalizeEach<Member>(
  value: unknown,
  what: string,
  normalize: (member: unknown) => Member,
): Dictionary<Member> {
  if (!isGiven(value)) return {};
  if (!isObject(value))
    throw invalid(`${what}s must be an object keyed by ${what} id, not ${describeValue(value)}.`);
  const normalized: Record<string, Member> = {};
  for (const id of Object.keys(value)) {
    checkName(id, `${what} id`);
    try {
      put(normalized, id, normalize(value[id]));
    } catch (error) {
      if (error instanceof FeedError) error.message = `In ${what} ${describeValue(id)}: ${error.message}`;
      throw error;
    }
  }
  return normalized;
}

export function normalizeVariant(value: unknown, inView: boolean, context: NormalizeContext): Variant {
  const fields = fieldsOf(value, 'A variant', inView ? FIELDS.viewVariant : FIELDS.attributesOnly, context);
  const variant: Writable<Variant> = {};
  if (isGiven(fields.attributes)) variant.attributes = normalizeAttributes(fields.attributes, context);
  if (inView && isGiven(fields.exclude_from_view)) {
    variant.exclude_from_view = toFlag('exclude_from_view', fields.exclude_from_view, context);
  }
  return variant;
}

export function normalizeVariants(
  value: unknown,
  inView: boolean,
  context: NormalizeContext,
): Dictionary<Variant> {
  return normalizeEach(value, 'variant', (variant) => normalizeVariant(variant, inView, context));
}

function normalizeLevel(
  fields: Dictionary<unknown>,
  inView: boolean,
  context: NormalizeContext,
): Writable<CatalogRecord> {
  const level: Writable<CatalogRecord> = {};
  if (isGiven(fields.attributes)) level.attributes = normalizeAttributes(fields.attributes, context);
  if (isGiven(fields.variants) && context.kind === 'products') {
    level.variants = normalizeVariants(fields.variants, inView, context);
  }
  return level;
}

export function normalizeView(value: unknown, context: NormalizeContext): ViewRecord {
  const known = context.kind === 'products' ? FIELDS.productView : FIELDS.attributesOnly;
  return normalizeLevel(fieldsOf(value, 'A view', known, context), true, context);
}

export function normalizeViews(value: unknown, context: NormalizeContext): Dictionary<ViewRecord> {
  return normalizeEach(value, 'view', (view) => normalizeView(view, context));
}

export function normalizeRecord(id: string, value: unknown, context: NormalizeContext): CatalogRecord {
  const isArticle = context.kind === 'articles';
  const what = isArticle ? `The article ${describeValue(id)}` : `The product ${describeValue(id)}`;
  const fields = fieldsOf(value, what, isArticle ? FIELDS.article : FIELDS.product, context);
  if (isArticle && /\W/.test(id)) context.warn('IRREGULAR_NAME', id);
  const record = normalizeLevel(fields, false, context);
  if (isGiven(fields.views)) record.views = normalizeViews(fields.views, context);
  return record;
}
