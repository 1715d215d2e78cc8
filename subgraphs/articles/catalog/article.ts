import { existsOnlyInRestrictedViews } from '../../../shared/channels/restricted-views.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import { PART_SEPARATOR } from '../../../shared/feeds/documents/parts.js';
import { type Attributes, type CatalogRecord, type CategoryPath, own } from '../../../shared/feeds/record.js';
import { scalarsOf } from '../../../shared/search/document.js';
import { magnitudeOf } from '../../../shared/search/indexing/field.js';

export const viewsOf = (record: CatalogRecord): string[] => Object.keys(record.views ?? {});

/** The base attributes, overridden by the view's. It does not check that the view shows the article. */
export function attributesIn(record: CatalogRecord, view: string | undefined): Attributes {
  const overrides = view === undefined ? undefined : own(record.views, view)?.attributes;
  return overrides ? { ...record.attributes, ...overrides } : (record.attributes ?? {});
}

/**
 * An article that names no views is in all of them. One that names some is in those, and also in the base
 * records unless all of them are restricted.
 */
export function isShownIn(record: CatalogRecord, view: string | undefined, config: Configuration): boolean {
  if (view === undefined) return !existsOnlyInRestrictedViews(config, record);
  return viewsOf(record).length === 0 || own(record.views, view) !== undefined;
}

export const textsOf = (attributes: Attributes, name: string): string[] =>
  scalarsOf(own(attributes, name)).map(String);

/** A long text comes as a list of parts. */
export const proseOf = (attributes: Attributes, name: string): string | undefined =>
  textsOf(attributes, name).join(PART_SEPARATOR) || undefined;

/** Memoized: an article may name hundreds of products, and is read for each of them on a page. */
const knownProductIds = new WeakMap<object, readonly string[]>();

export function productIdsOf(attributes: Attributes): readonly string[] {
  const { product_ids: given } = attributes;
  const key = typeof given === 'object' ? given : attributes;
  const known = knownProductIds.get(key);
  if (known) return known;

  const texts = typeof given === 'string' ? given.split(',') : textsOf(attributes, 'product_ids');
  const ids = [...new Set(texts.map((id) => id.trim()).filter(Boolean))];
  knownProductIds.set(key, ids);
  return ids;
}

export function categoryPathsOf({ category_paths: paths }: Attributes): CategoryPath[] {
  return typeof paths === 'object' ? [...paths].filter((path) => typeof path === 'object') : [];
}

/** Epoch milliseconds or seconds, ISO 8601, or a date with its month in words. `01/02/2024` is not guessed at. */
export function isoTimeOf(text: string): string | undefined {
  let time = /^\d{4}-/.test(text) ? magnitudeOf(text) : Number.NaN;
  if (/^\d{9,}$/.test(text)) time = Number(text) * (text.length <= 10 ? 1000 : 1);
  else if (/\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec).*\b\d{4}\b/i.test(text)) {
    time = Date.parse(/(GMT|UTC?|Z|[ECMP][SD]T|[+-]\d\d:?\d\d)$/.test(text) ? text : `${text} UTC`);
  }
  return new Date(time).toJSON() ?? undefined;
}

export const publishedAtOf = (attributes: Attributes): string | undefined =>
  isoTimeOf(textsOf(attributes, 'publication_date')[0]?.trim() ?? '');

interface Dated {
  readonly id: string;
  readonly publishedAt?: string | null;
}

/** Undated articles come last, and the id settles a tie. */
export function newestFirst(a: Dated, b: Dated): number {
  const [first, second] = [a.publishedAt ?? '', b.publishedAt ?? ''];
  if (first !== second) return first > second ? -1 : 1;
  return a.id < b.id ? -1 : 1;
}
