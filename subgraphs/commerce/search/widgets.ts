import { own } from '../../../shared/feeds/record.js';
import { checkLimit } from '../../../shared/search/limits.js';
import type { SearchQuery } from '../../../shared/search/query.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import type { Measure } from '../learning/model.js';
import type { MerchandisingRequest } from '../merchandising/request.js';
import { matchesOf } from './learnt-ranking.js';
import { type ProductAnswer, type Recommender, searchProducts } from './search-products.js';
import { ALGORITHMS, type Algorithm, widgetSettings } from './widget-settings.js';

export interface WidgetRequest {
  readonly type?: string | null;
  readonly text?: string | null;
  /** Comma-separated ids of products or variants. */
  readonly pids?: string | null;
  readonly categoryId?: string | null;
}

export interface WidgetAnswer {
  readonly answer: ProductAnswer;
  /** What stands in for a widget that cannot be served as asked. */
  readonly fallback?: string;
}

/** One way to fill a widget. `name` is what `fallback` calls it. */
interface Source {
  readonly name: string;
  readonly query: SearchQuery;
  readonly recommender?: Recommender;
}

const BEST_SELLER = 'best_seller';

/** The built-in widget that serves an id. */
export function algorithmOf({ config }: CatalogView, id: string | undefined): Algorithm | undefined {
  return own(config.get(widgetSettings), id ?? '') ?? ALGORITHMS.find((name) => name === id);
}

/** Scores what a query matches by a measure. */
function scoredBy(
  { learnt, indexView }: CatalogView,
  measure: Measure,
  keeps: 'all' | 'scored',
): Recommender {
  return (matchQuery) => {
    const match = matchQuery();
    const { ordinals } = match.matches;
    const weights = learnt.measures(measure, indexView.shared.ordinals, ordinals);
    if (keeps === 'all') return { ...match, matches: { ordinals, weights } };
    const isScored = (_: number, at: number) => (weights[at] ?? 0) > 0;
    return { ...match, matches: { ordinals: ordinals.filter(isScored), weights: weights.filter(isScored) } };
  };
}

/** Until there are orders, the feed's own `best_seller` figure is all that is known of sales. */
function withoutSalesData({ target, indexView }: CatalogView, query: SearchQuery): Source {
  if (!query.sort?.length && target.rules.isKnown(target.rules.fieldIn(indexView, BEST_SELLER), indexView))
    return { name: BEST_SELLER, query: { ...query, sort: [{ field: BEST_SELLER, descending: true }] } };
  if (query.text.trim().replace('*', '')) return { name: 'keyword', query };
  return { name: query.category === undefined ? 'catalog' : 'category', query };
}

/** Discovery's `bestseller` search: every match, the most ordered first. */
export function searchBestSellers(
  catalogView: CatalogView,
  query: SearchQuery,
  request: MerchandisingRequest,
): WidgetAnswer {
  if (catalogView.learnt.hasSales)
    return { answer: searchProducts(catalogView, query, request, scoredBy(catalogView, 'sales', 'all')) };
  const standIn = withoutSalesData(catalogView, query);
  return { answer: searchProducts(catalogView, standIn.query, request), fallback: standIn.name };
}

/** The plain widgets whose subject the request has. */
function subjectsOf(
  catalogView: CatalogView,
  { text, pids, categoryId }: WidgetRequest,
  everything: SearchQuery,
): Source[] {
  const references = (pids ?? '')
    .split(',')
    .map((it) => it.trim())
    .filter(Boolean);
  checkLimit('examples', references.length, 'pids');
  const similarTo = references.flatMap((reference) => catalogView.find(reference)?.product.id ?? []);

  const sources: Source[] = [];
  if (references.length > 0) sources.push({ name: 'item', query: { ...everything, similarTo } });
  if (text?.trim()) sources.push({ name: 'keyword', query: { ...everything, text } });
  if (categoryId?.trim()) sources.push({ name: 'category', query: { ...everything, category: categoryId } });
  return sources;
}

function boughtTogether({ learnt, indexView }: CatalogView, { query }: Source): Source {
  const matches = matchesOf(indexView, learnt.boughtWith(query.similarTo ?? []));
  return { name: 'bought_together', query, recommender: () => ({ matches, text: '', isRelaxed: false }) };
}

/** The sources that go by events, in the order in which they are tried, and the one that needs none. */
function sourcesFor(
  catalogView: CatalogView,
  asked: string | undefined,
  subjects: readonly Source[],
  everything: SearchQuery,
): { learnt: Source[]; plain: Source } {
  const subject = subjects.find(({ name }) => name === asked) ?? subjects[0];
  if (subject && asked !== 'best_sellers' && asked !== 'trending') {
    const isTogether = asked === 'bought_together' && subject.name === 'item';
    return { learnt: isTogether ? [boughtTogether(catalogView, subject)] : [], plain: subject };
  }

  // A text and a category narrow these.
  const queryOf = (wanted: string) => subjects.find(({ name }) => name === wanted)?.query;
  const query = { ...everything, ...queryOf('keyword'), category: queryOf('category')?.category };
  const by = (name: Algorithm, measure: Measure) => ({
    name,
    query,
    recommender: scoredBy(catalogView, measure, 'scored'),
  });
  const learnt = [
    ...(asked === 'trending' ? [by('trending', 'trend')] : []),
    ...(catalogView.learnt.hasSales ? [by('best_sellers', 'sales')] : []),
  ];
  return { learnt, plain: withoutSalesData(catalogView, query) };
}

/** Serves a widget by its id, if that names a built-in one, and else by its type: `item`, `keyword` or `category`. */
export function searchWidget(
  catalogView: CatalogView,
  widget: WidgetRequest,
  rest: Omit<SearchQuery, 'text'>,
  request: MerchandisingRequest,
): WidgetAnswer {
  const algorithm = algorithmOf(catalogView, request.widget);
  const asked = algorithm === 'similar' ? 'item' : (algorithm ?? (widget.type || undefined));
  const everything = { ...rest, text: '' };
  const subjects = subjectsOf(catalogView, widget, everything);
  const { learnt, plain } = sourcesFor(catalogView, asked, subjects, everything);

  const serve = ({ name, query, recommender }: Source): WidgetAnswer => ({
    answer: searchProducts(catalogView, query, request, recommender),
    fallback: name === (asked ?? subjects[0]?.name) ? undefined : name,
  });
  for (const source of learnt) {
    const served = serve(source);
    if (served.answer.results.total > 0) return served;
  }
  return serve(plain);
}
