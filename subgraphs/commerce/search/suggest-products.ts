import type { SearchQuery } from '../../../shared/search/query.js';
import { type Suggestions, suggest } from '../../../shared/search/suggest.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { mayRemoveProducts } from '../merchandising/apply-rules.js';
import { type MerchandisingRequest, ruleContextOf } from '../merchandising/request.js';
import { type ProductHit, searchProducts } from './search-products.js';

export interface ProductSuggestions extends Suggestions {
  readonly products: readonly ProductHit[];
  /** The text that the products were found by. */
  readonly productQuery: string;
}

const SUGGESTED_PRODUCTS = 8;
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

/** The products are those of the best term. A SKU, a price phrase or a misspelling is searched as it was typed. */
export function suggestProducts(catalogView: CatalogView, text: string): ProductSuggestions {
  const { terms, categories } = leadingToProducts(catalogView, suggest(catalogView.target, text));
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
