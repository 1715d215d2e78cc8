import { checkName } from '../patch/path.js';
import { FeedProblem, show } from '../problem.js';
import { type CatalogRecord, type Dictionary, isObject, put, type ViewRecord } from '../record.js';
import { cleanAttributes } from './attributes.js';
import type { Cleaning } from './cleaning.js';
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

const invalid = (message: string) => new FeedProblem('INVALID_VALUE', message);

/** PHP writes an empty object as `[]`. */
const isGiven = (value: unknown): boolean =>
  value !== undefined && value !== null && !(Array.isArray(value) && value.length === 0);

/** A stray field beside known ones is noise. Stray fields alone are attributes in the wrong place. */
function fieldsOf(
  value: unknown,
  what: string,
  known: readonly string[],
  { warn }: Cleaning,
): Dictionary<unknown> {
  if (Array.isArray(value) && value.length === 0) return {};
  if (!isObject(value))
    throw invalid(`${what} must be an object such as {"attributes":{…}}, not ${show(value)}.`);
  for (const key in value) {
    if (known.includes(key) || !isGiven(value[key])) continue;
    if (!known.some((field) => field in value)) {
      throw invalid(
        `${what} holds ${known.join(', ')}, but not ${show(key)}. Put attributes inside "attributes".`,
      );
    }
    warn('IGNORED_FIELD', key);
  }
  return value;
}

function cleanEach<Member>(
  value: unknown,
  what: string,
  clean: (member: unknown) => Member,
): Dictionary<Member> {
  if (!isGiven(value)) return {};
  if (!isObject(value)) throw invalid(`${what}s must be an object keyed by ${what} id, not ${show(value)}.`);
  const cleaned: Record<string, Member> = {};
  for (const id of Object.keys(value)) {
    checkName(id, `${what} id`);
    try {
      put(cleaned, id, clean(value[id]));
    } catch (error) {
      if (error instanceof FeedProblem) error.message = `In ${what} ${show(id)}: ${error.message}`;
      throw error;
    }
  }
  return cleaned;
}

export function cleanVariant(value: unknown, inView: boolean, cleaning: Cleaning): Variant {
  const fields = fieldsOf(value, 'A variant', inView ? FIELDS.viewVariant : FIELDS.attributesOnly, cleaning);
  const variant: Writable<Variant> = {};
  if (isGiven(fields.attributes)) variant.attributes = cleanAttributes(fields.attributes, cleaning);
  if (inView && isGiven(fields.exclude_from_view)) {
    variant.exclude_from_view = toFlag('exclude_from_view', fields.exclude_from_view, cleaning);
  }
  return variant;
}

export function cleanVariants(value: unknown, inView: boolean, cleaning: Cleaning): Dictionary<Variant> {
  return cleanEach(value, 'variant', (variant) => cleanVariant(variant, inView, cleaning));
}

function cleanLevel(
  fields: Dictionary<unknown>,
  inView: boolean,
  cleaning: Cleaning,
): Writable<CatalogRecord> {
  const level: Writable<CatalogRecord> = {};
  if (isGiven(fields.attributes)) level.attributes = cleanAttributes(fields.attributes, cleaning);
  if (isGiven(fields.variants) && cleaning.kind === 'products') {
    level.variants = cleanVariants(fields.variants, inView, cleaning);
  }
  return level;
}

export function cleanView(value: unknown, cleaning: Cleaning): ViewRecord {
  const known = cleaning.kind === 'products' ? FIELDS.productView : FIELDS.attributesOnly;
  return cleanLevel(fieldsOf(value, 'A view', known, cleaning), true, cleaning);
}

export function cleanViews(value: unknown, cleaning: Cleaning): Dictionary<ViewRecord> {
  return cleanEach(value, 'view', (view) => cleanView(view, cleaning));
}

export function cleanRecord(id: string, value: unknown, cleaning: Cleaning): CatalogRecord {
  const isArticle = cleaning.kind === 'articles';
  const what = isArticle ? `The article ${show(id)}` : `The product ${show(id)}`;
  const fields = fieldsOf(value, what, isArticle ? FIELDS.article : FIELDS.product, cleaning);
  if (isArticle && /\W/.test(id)) cleaning.warn('IRREGULAR_NAME', id);
  const record = cleanLevel(fields, false, cleaning);
  if (isGiven(fields.views)) record.views = cleanViews(fields.views, cleaning);
  return record;
}
