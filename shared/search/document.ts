import type { Attributes, AttributeValue, CatalogRecord, CategoryPath, Scalar } from '../feeds/record.js';

export interface SearchVariant {
  readonly id?: string;
  /** Its own attributes. It inherits the rest from the document. */
  readonly attributes: Attributes;
}

/** A product or an article, as one view shows it. */
export interface SearchDocument {
  readonly attributes: Attributes;
  readonly categoryPaths: readonly CategoryPath[];
  /** A filter must hold for one of these. A document without any counts as its own single variant. */
  readonly variants: readonly SearchVariant[];
  readonly slug?: string;
}

/** The fields that the index fills itself: the document's id, and the ids of its categories with their ancestors. */
export const ID_FIELD = 'pid';
export const CATEGORY_FIELD = 'category';

/** How the index treats an attribute. Every attribute can be filtered and sorted on. */
export interface FieldRole {
  /** What a word here counts for, beside 1 in a description. At 0 the field is not searched. */
  readonly weight: number;
  /** The number of words at which a text counts for exactly its weight. A shorter one counts for more. */
  readonly usualLength: number;
  /**
   * - `text`: searched by its words.
   * - `title`: the same, with the words that name the thing counting for most.
   * - `prose`: the same as `text`, but too long to be listed in a facet.
   * - `code`: a SKU or the like, searched whole or by its start.
   * - `unknown`: searched by its words, unless it is a number, a date or a link.
   */
  readonly kind: 'text' | 'title' | 'prose' | 'code' | 'unknown';
  /** What its text names, if anything. A title needs no such mark. */
  readonly names?: 'brand' | 'category' | 'type' | 'size';
}

export interface FieldRoles {
  roleOf(field: string): FieldRole;
}

/** What makes an index one of products or one of articles. */
export interface IndexSchema extends FieldRoles {
  /** Differs whenever settings make a record index differently. Only an index that has it can be saved. */
  readonly fingerprint?: string;
  /** Returns nothing for a record that the view does not show. `view` is absent for the base records. */
  describe(id: string, record: CatalogRecord, view: string | undefined): SearchDocument | undefined;
}

const isScalar = (value: Scalar | CategoryPath): value is Scalar => typeof value !== 'object';

export function scalarsOf(value: AttributeValue | undefined): readonly Scalar[] {
  if (value === undefined || value === '') return [];
  if (typeof value !== 'object') return [value];
  return [...value].filter(isScalar).filter((scalar) => scalar !== '');
}
