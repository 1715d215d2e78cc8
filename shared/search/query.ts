import type { SpellcorrectMode } from './matching/spelling.js';
import type { Bucketing, RangeLimit } from './results/buckets.js';
import type { Condition, FieldCondition } from './results/condition.js';
import type { SortKey } from './results/order.js';

export interface RangeRequest {
  readonly field: string;
  readonly bucketing?: Bucketing;
  readonly start?: RangeLimit;
  readonly end?: RangeLimit;
}

export interface FacetRequest {
  /** In place of the default facets. */
  readonly fields?: readonly string[];
  /** In place of the default ranges. */
  readonly ranges?: readonly RangeRequest[];
  /** The most values in one facet, chosen ones aside. */
  readonly limit?: number;
}

/** What a caller asks for, with fields as the caller names them. Nothing in it is trusted. */
export interface SearchQuery {
  /** Blank or `*` for everything. */
  readonly text: string;
  readonly category?: string;
  /** In place of a text: the ids of documents to find the likes of. */
  readonly similarTo?: readonly string[];
  readonly filters?: readonly Condition[];
  /** Filters that hold for every facet, also the one on their own field. */
  readonly fixedFilters?: readonly Condition[];
  /** Filters from a facet path, in which an unknown field is an error. */
  readonly path?: readonly FieldCondition[];
  /** Applies the filters to only one of the two. */
  readonly filterOnly?: 'results' | 'facets';
  readonly sort?: readonly SortKey[];
  readonly offset?: number | null;
  readonly limit?: number | null;
  readonly facets?: FacetRequest;
  readonly spellcorrect?: SpellcorrectMode;
  readonly relax?: boolean;
  /** Fewer matches than this go on with partial ones. It comes from the shop's settings. */
  readonly fillTo?: number;
  /** For a catalog that has prices. */
  readonly pricePhrases?: boolean;
}
