import { checkLimit } from '../../../shared/search/limits.js';
import type { SearchQuery } from '../../../shared/search/query.js';
import type { CatalogView } from '../catalog/catalog-view.js';

export interface WidgetSubject {
  readonly text?: string | null;
  /** Comma-separated ids of products or variants. */
  readonly pids?: string | null;
  readonly categoryId?: string | null;
}

export interface WidgetQuery {
  readonly query: SearchQuery;
  /** What stands in for a widget that cannot be served as asked. */
  readonly fallback?: string;
}

const BEST_SELLER = 'best_seller';

/** Storegraph does not track shoppers, so the feed's own `best_seller` figure is all that it knows of popularity. */
export function withoutSalesData(
  { target: { rules, index, view } }: CatalogView,
  query: SearchQuery,
): Required<WidgetQuery> {
  const isRanked = !query.sort?.length && rules.isKnown(BEST_SELLER, index.view(view));
  return isRanked
    ? { query: { ...query, sort: [{ field: BEST_SELLER, descending: true }] }, fallback: BEST_SELLER }
    : { query, fallback: query.text.trim().replace('*', '') ? 'keyword' : 'catalog' };
}

/** Serves `item`, `keyword` and `category` widgets. Any other type takes the first of these that has its subject. */
export function widgetQuery(
  catalogView: CatalogView,
  type: string | null | undefined,
  { text, pids, categoryId }: WidgetSubject,
  rest: Omit<SearchQuery, 'text'>,
): WidgetQuery {
  const references = (pids ?? '')
    .split(',')
    .map((it) => it.trim())
    .filter(Boolean);
  checkLimit('examples', references.length, 'pids');
  const similarTo = references.flatMap((reference) => catalogView.find(reference)?.product.id ?? []);
  const everything = { ...rest, text: '' };

  const served = new Map<string, SearchQuery>();
  if (references.length > 0) served.set('item', { ...everything, similarTo });
  if (text?.trim()) served.set('keyword', { ...everything, text });
  if (categoryId?.trim()) served.set('category', { ...everything, category: categoryId });

  const asked = served.get(type ?? '');
  if (asked) return { query: asked };
  const [nearest] = served;
  if (!nearest) return withoutSalesData(catalogView, everything);
  return { query: nearest[1], fallback: type ? nearest[0] : undefined };
}
