import { merged } from '../../../shared/merged.js';
import { checkText } from '../../../shared/search/limits.js';
import type { TextMatch } from '../../../shared/search/matching/match-text.js';
import { readPricePhrase } from '../../../shared/search/price-phrases/read-price-phrase.js';
import type { SearchQuery } from '../../../shared/search/query.js';
import type { Condition } from '../../../shared/search/results/condition.js';
import type { Hit } from '../../../shared/search/results/results.js';
import {
  type Answer,
  type CheckedQuery,
  checkQuery,
  countFacets,
  filterMatches,
  matchQuery,
  rankResults,
} from '../../../shared/search/search.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import type { Product, ProductVariant } from '../catalog/product.js';
import { VARIANT_PRICE } from '../catalog/product-document.js';
import { stockTagsOf } from '../catalog/stock-tags.js';
import { applyRules, type MerchandisedPlan } from '../merchandising/apply-rules.js';
import { withDynamicFilters } from '../merchandising/category-values.js';
import { type MerchandisingRequest, ruleContextOf } from '../merchandising/request.js';
import { resolveModes } from '../merchandising/search-modes.js';
import { applyLearning, type LearntMatch, usesLearning } from './learnt-ranking.js';
import { cachedMatch } from './match-cache.js';
import { variantOrder } from './variant-order.js';

export interface ProductHit {
  readonly product: Product;
  readonly score: number;
  /** Those that pass the filters come first, then those that match the text, then the default one. */
  variants(): readonly ProductVariant[];
}

export interface PriceFilter {
  readonly minPrice?: number;
  readonly maxPrice?: number;
  readonly currency?: string;
}

/** Finds and scores a widget's products. It may start from what the query matches. */
export type Recommender = (matchQuery: () => TextMatch) => TextMatch;

export interface ProductAnswer extends Answer, Pick<LearntMatch, 'learnt'> {
  /** What a price phrase in the text asked for. */
  readonly price?: PriceFilter;
  readonly merchandising: MerchandisedPlan;
  /** The products of the page that was asked for, or of other hits from `results`. */
  products(hits?: readonly Hit[]): ProductHit[];
}

/** Takes a price phrase such as `under $50` out of the text. */
function readText(
  { settings, scope }: CatalogView,
  query: SearchQuery,
): { text: string; price?: PriceFilter } {
  checkText(query.text);
  const { enabled, ...options } = settings.pricePhrases;
  const phrase =
    (query.pricePhrases ?? enabled) && readPricePhrase(query.text, { locale: scope.locale, ...options });
  if (!phrase) return { text: query.text };
  const { text, minPrice, maxPrice, currency } = phrase;
  return { text, price: { minPrice, maxPrice, currency } };
}

function priceConstraints(price: PriceFilter | undefined): Condition[] {
  if (!price) return [];
  const range = { min: price.minPrice ?? -Infinity, max: price.maxPrice ?? Infinity };
  return [{ field: VARIANT_PRICE.purchase, ranges: [range] }];
}

/** Settles how the text is to be matched, from the request and the shop's search settings. */
function prepareQuery(
  catalogView: CatalogView,
  query: SearchQuery,
  text: string,
  request: MerchandisingRequest,
) {
  const context = ruleContextOf(catalogView.scope, { ...query, text }, query.text, request);
  const { precision, relaxation = query.relax === false ? 'off' : undefined } = request.modes ?? {};
  const modes = resolveModes(catalogView.config, context, {
    precision,
    relaxation,
    spellcorrect: query.spellcorrect,
  });
  const checked = checkQuery(
    catalogView.target,
    merged(withDynamicFilters(catalogView, query), {
      text,
      // `applyRules` adds the category, which may be a dynamic one that the index does not know.
      category: undefined,
      spellcorrect: modes.spellcorrect.value,
      relax: modes.relaxation.value !== 'off' && context.requestType !== 'suggest',
      fillTo: query.fillTo ?? catalogView.settings.fillTo,
    }),
  );
  return { context, modes, checked };
}

function matchAndScore(
  catalogView: CatalogView,
  checked: CheckedQuery,
  typed: string,
  request: MerchandisingRequest,
): LearntMatch {
  const { text, similarTo, spellcorrect, relax, fillTo } = checked.query;
  const match = () => matchQuery(catalogView.target, checked);
  const inputs = [text, similarTo, spellcorrect, relax, fillTo];
  if (similarTo || !usesLearning(catalogView, request.learning))
    return cachedMatch(catalogView, inputs, match);
  return cachedMatch(catalogView, [...inputs, typed], () =>
    applyLearning(catalogView, match(), { typed, text }),
  );
}

function productHits(catalogView: CatalogView, hits: readonly Hit[], text: string): ProductHit[] {
  const inOrder = variantOrder(catalogView, text);
  return hits.flatMap((hit) => {
    const product = catalogView.product(hit.id);
    if (!product) return [];
    return [{ product, score: hit.score, variants: () => inOrder(product, hit) }];
  });
}

/** The one search behind the graph, the Discovery routes and the command line. */
export function searchProducts(
  catalogView: CatalogView,
  query: SearchQuery,
  request: MerchandisingRequest = {},
  recommender?: Recommender,
): ProductAnswer {
  const { target } = catalogView;

  catalogView.cacheTags?.push(...stockTagsOf(catalogView.config, [query, request]));

  // 1. Read the text.
  const { text, price } = readText(catalogView, query);
  const { context, modes, checked } = prepareQuery(
    catalogView,
    recommender ? { ...query, fillTo: 0 } : query,
    text,
    request,
  );
  // 2. Match, and score by what shoppers chose.
  const match: LearntMatch = recommender
    ? recommender(() => matchQuery(target, checked))
    : matchAndScore(catalogView, checked, query.text, request);
  // 3. Apply rules.
  const given = [...priceConstraints(price), ...checked.constraints];
  const isSorted = checked.sort.length > 0;
  const plan = applyRules(catalogView, match, { request, context, modes, given, isSorted });
  // 4. Filter.
  const filtered = filterMatches(checked, plan);
  // 5. Rank.
  const results = rankResults(checked, filtered, plan);
  // 6. Count.
  const facets = countFacets(target, checked, filtered);
  // 7. Present.
  return {
    text: match.text,
    correction: match.correction,
    isRelaxed: match.isRelaxed,
    learnt: match.learnt,
    price,
    page: checked.page,
    results,
    facets,
    merchandising: plan,
    products: (hits = results.page(checked.page)) => productHits(catalogView, hits, match.text),
  };
}
