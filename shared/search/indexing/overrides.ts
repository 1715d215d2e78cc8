import { isDeepStrictEqual } from 'node:util';
import { type Attributes, own } from '../../feeds/record.js';
import type { FieldRoles, SearchDocument } from '../document.js';
import type { FieldValue, Parts } from './forward-index.js';
import { searchableTexts } from './searchable-text.js';

/** A view that inherits a list holds the very same items, so a comparison by reference usually settles it. */
function isSame(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (!Array.isArray(left) || !Array.isArray(right)) return false;
  return (
    left.length === right.length &&
    left.every((it, at) => it === right[at] || isDeepStrictEqual(it, right[at]))
  );
}

function changesBetween(base: Attributes, other: Attributes): FieldValue[] {
  const changes: FieldValue[] = [];
  if (base === other) return changes;
  for (const field of Object.keys(other)) {
    if (!isSame(other[field], own(base, field))) changes.push([field, other[field]]);
  }
  for (const field of Object.keys(base)) {
    if (!Object.hasOwn(other, field)) changes.push([field, undefined]);
  }
  return changes;
}

/**
 * What turns `base` into `other`, provided that both are one text version: one text, one set of variants and one
 * set of categories. A view that only changes prices, stock or links then shares the base's postings.
 */
export function overridesOf(
  base: SearchDocument,
  other: SearchDocument,
  schema: FieldRoles,
): Parts | undefined {
  const hasSameShape =
    base.slug === other.slug &&
    base.variants.length === other.variants.length &&
    base.variants.every(({ id }, at) => id === other.variants[at]?.id) &&
    isSame(base.categoryPaths, other.categoryPaths);
  if (!hasSameShape) return undefined;

  const others = [other, ...other.variants];
  const parts: FieldValue[][] = [];
  for (const [at, { attributes }] of [base, ...base.variants].entries()) {
    const changes = changesBetween(attributes, others[at]?.attributes ?? {});
    const changesText = changes.some(([field, value]) =>
      [value, own(attributes, field)].some((it) => searchableTexts(it, schema.roleOf(field)).length > 0),
    );
    if (changesText) return undefined;
    parts.push(changes);
  }
  return parts;
}
