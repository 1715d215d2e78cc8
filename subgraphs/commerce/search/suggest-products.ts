import type { SearchQuery } from '../../../shared/search/query.js';
import { MAX_TERMS, type Suggestions, suggest } from '../../../shared/search/suggest.js';
import { fold } from '../../../shared/search/text/fold.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import type { SuccessfulSearch } from '../learning/model.js';
import { learningSettings } from '../learning/settings.js';
import { mayRemoveProducts } from '../merchandising/apply-rules.js';
import { type MerchandisingRequest, ruleContextOf } from '../merchandising/request.js';
import { type ProductHit, searchProducts } from './search-products.js';

export interface ProductSuggestions extends Suggestions {
  readonly products: readonly ProductHit[];
  /** The text that the products were found by. */
  readonly productQuery: string;
}

const SUGGESTED_PRODUCTS = 8;
const LEARNT_TERMS = 4;
/** Each successful search is run before it is suggested, which this bounds. */
const MAX_TRIED = 8;
const SUGGESTING: MerchandisingRequest = { requestType: 'suggest' };

function isEmptiedByRules(catalogView: CatalogView, query: SearchQuery): boolean {
  const context = ruleContextOf(catalogView.scope, query, query.text, SUGGESTING);
  if (!mayRemoveProducts(catalogView, context)) return false;
  return searchProducts(catalogView, { ...query, pricePhrases: false }, SUGGESTING).results.total === 0;
}

/** The index knows nothing of rules, and would name a blocked product or lead to an empty page. */
function leadingToProducts(catalogView: CatalogView, { terms, categories }: Suggestions): Suggestions {
  return {
    terms: terms.filter((text) => !isEmptiedByRules(catalogView, { text })),
    categories: categories.filter(({ id }) => !isEmptiedByRules(catalogView, { text: '', category: id })),
  };
}

/** Each search folded and with a space in front, so that a typed text is found at the start of any of its words. */
const foldedSearches = new WeakMap<readonly SuccessfulSearch[], string[]>();

/** The searches that led shoppers to a product which this view shows, and that go on from the text. */
function successfulSearchesFor(catalogView: CatalogView, text: string): string[] {
  const { learnt, indexView, config } = catalogView;
  const typed = ` ${fold(text).trim().replace(/\s+/g, ' ')}`;
  if (learnt.isEmpty || typed === ' ' || !config.get(learningSettings).ranking) return [];
  const searches = learnt.successfulSearches();
  const folded = foldedSearches.get(searches) ?? searches.map((it) => ` ${fold(it.text)}`);
  foldedSearches.set(searches, folded);

  const found: string[] = [];
  for (
    let at = 0, tried = 0;
    found.length < LEARNT_TERMS && tried < MAX_TRIED && at < searches.length;
    at++
  ) {
    const search = searches[at];
    if (!search || !folded[at]?.includes(typed)) continue;
    tried++;
    if (!search.productIds.some((id) => indexView.ordinalOf(id) !== undefined)) continue;
    const answer = searchProducts(catalogView, { text: search.text, limit: 0 }, SUGGESTING);
    if (answer.results.total > 0 && !answer.correction) found.push(search.text);
  }
  return found;
}

/** The products are those of the best term. A SKU, a price phrase or a misspelling is searched as it was typed. */
export function suggestProducts(catalogView: CatalogView, text: string): ProductSuggestions {
  const { terms: named, categories } = leadingToProducts(catalogView, suggest(catalogView.target, text));
  const terms = [...new Set([...successfulSearchesFor(catalogView, text), ...named])].slice(0, MAX_TERMS);
  if (text.trim() === '') return { terms, categories, products: [], productQuery: '' };
  const find = (query: string) =>
    searchProducts(catalogView, { text: query, limit: SUGGESTED_PRODUCTS, relax: false }, SUGGESTING);

  const [best] = terms;
  const asTyped = best === undefined || /\d/.test(text) ? find(text) : undefined;
  const answer = asTyped && (best === undefined || asTyped.results.total > 0) ? asTyped : find(best ?? text);
  const correction = best === undefined && answer.results.total > 0 ? answer.correction : undefined;
  return {
    terms: correction ? [correction.text] : terms,
    categories,
    products: answer.products(),
    productQuery: answer.text,
  };
}
