import type { Scope } from '../../../shared/channels/scope.js';
import { checkLimit } from '../../../shared/search/limits.js';
import type { Catalog } from '../catalog/catalog.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { suggestProducts } from '../search/suggest-products.js';
import { productDoc } from './product-doc.js';

const SUGGESTED_FIELDS = ['title', 'url', 'thumb_image'];

/** Reads `catalog[:view[,view]]`, with `|` between catalogs. */
function viewsNamed(
  catalogViews: string,
  catalog: Catalog,
  scope: Scope,
): { name: string; catalogView: CatalogView }[] {
  const named = catalog.productEntries(scope, catalogViews).flatMap((entry) => {
    const [name = '', views = ''] = entry.split(':');
    return views.split(',').map((viewId) => ({ name, viewId }));
  });
  checkLimit('suggestionGroups', named.length, 'catalog views');
  return named.map(({ name, viewId }) => {
    const catalogView = catalog.view(scope, { domainKey: name, viewId });
    return { name: name || catalogView.scope.catalog, catalogView };
  });
}

export function suggestionGroups(
  text: string,
  catalogViews: string,
  catalog: Catalog,
  scope: Scope,
): object[] {
  return viewsNamed(catalogViews, catalog, scope).map(({ name, catalogView }) => {
    const { terms, categories, products, productQuery } = suggestProducts(catalogView, text);
    return {
      catalogName: name,
      view: catalogView.scope.view ?? 'default',
      querySuggestions: terms.map((term) => ({ query: term, displayText: term })),
      attributeSuggestions: categories.map(({ id, name }) => ({
        name,
        value: id,
        attributeType: 'category',
      })),
      searchSuggestions: products.map((hit) => ({
        ...productDoc(hit, SUGGESTED_FIELDS, catalogView),
        sale_price: String(hit.product.purchasePrice),
      })),
      product_suggest_query: productQuery,
    };
  });
}
