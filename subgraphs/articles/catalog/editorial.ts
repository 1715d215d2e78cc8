import type {
  Attributes,
  AttributeValue,
  CatalogRecord,
  Dictionary,
  ViewRecord,
} from '../../../shared/feeds/record.js';
import { own } from '../../../shared/feeds/record.js';
import { viewsOf } from './article.js';

/** Attributes as an editor set them. `null` removes one. */
export type Overrides = Dictionary<AttributeValue | null>;

/** What editors changed in an article. Whatever is not in here follows the feed. */
export interface Edits {
  readonly attributes?: Overrides;
  /** The views that the article is in. Empty for all of them. */
  readonly views?: readonly string[];
  readonly viewAttributes?: Dictionary<Overrides>;
}

/** An article's publication state and edits. It is kept apart from the feed's record, so no feed undoes it. */
export interface Editorial {
  readonly isPublished: boolean;
  /** Whether it was created by an editor, and so exists without a feed. */
  readonly isStandalone: boolean;
  /** The edits as they were last published. */
  readonly edits: Edits;
  /** Takes the place of `edits` at the next publication. */
  readonly draft?: Edits;
}

/** An article from a feed starts published. */
export const UNTOUCHED: Editorial = { isPublished: true, isStandalone: false, edits: {} };

function overridden(attributes: Attributes | undefined, overrides: Overrides | undefined): Attributes {
  const entries = Object.entries({ ...attributes, ...overrides });
  return Object.fromEntries(entries.flatMap(([name, value]) => (value === null ? [] : [[name, value]])));
}

export function withEdits(feedRecord: CatalogRecord | undefined, edits: Edits): CatalogRecord {
  const viewOf = (view: string): ViewRecord => ({
    attributes: overridden(own(feedRecord?.views, view)?.attributes, own(edits.viewAttributes, view)),
  });
  const views = edits.views ?? viewsOf(feedRecord ?? {});
  return {
    attributes: overridden(feedRecord?.attributes, edits.attributes),
    views: Object.fromEntries(views.map((view) => [view, viewOf(view)])),
  };
}

/** What the public may read of an article, if anything. */
export function publishedRecord(
  feedRecord: CatalogRecord | undefined,
  editorial: Editorial | undefined,
): CatalogRecord | undefined {
  if (!editorial) return feedRecord;
  return editorial.isPublished && (feedRecord || editorial.isStandalone)
    ? withEdits(feedRecord, editorial.edits)
    : undefined;
}
