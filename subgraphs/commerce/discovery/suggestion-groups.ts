import type { Scope } from '../../../shared/channels/scope.js';
import { checkLimit } from '../../../shared/search/limits.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Shelf } from '../catalog/shelf.js';
import { suggestProducts } from '../catalog/suggest-products.js';
import { productDoc } from './product-doc.js';

const SUGGESTED_FIELDS = ['title', 'url', 'thumb_image'];

/** Reads `catalog[:view[,view]]`, with `|` between catalogs. */
function shelvesNamed(
  catalogViews: string,
  catalog: Catalog,
  scope: Scope,
): { name: string; shelf: Shelf }[] {
  const named = catalogViews.split('|').flatMap((entry, at) => {
    const [name = '', views = ''] = entry.split(':');
    return views.split(',').map((viewId) => ({ name, viewId, isFirst: at === 0 }));
  });
  checkLimit('suggestionGroups', named.length, 'catalog views');
  return named.flatMap(({ name, viewId, isFirst }) => {
    const shelf = catalog.shelf(scope, { domainKey: name, viewId });
    // Only the first name may stand for the channel's catalog. An unknown later one is most likely content.
    return isFirst || shelf.scope.catalog === name ? [{ name: name || shelf.scope.catalog, shelf }] : [];
  });
}

export function suggestionGroups(
  text: string,
  catalogViews: string,
  catalog: Catalog,
  scope: Scope,
): object[] {
  return shelvesNamed(catalogViews, catalog, scope).map(({ name, shelf }) => {
    const { terms, categories, products, productQuery } = suggestProducts(shelf, text);
    return {
      catalogName: name,
      view: shelf.scope.view ?? 'default',
      querySuggestions: terms.map((term) => ({ query: term, displayText: term })),
      attributeSuggestions: categories.map(({ id, name }) => ({
        name,
        value: id,
        attributeType: 'category',
      })),
      searchSuggestions: products.map((hit) => ({
        ...productDoc(hit, SUGGESTED_FIELDS, shelf),
        sale_price: String(hit.product.purchasePrice),
      })),
      product_suggest_query: productQuery,
    };
  });
}
