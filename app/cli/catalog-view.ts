import type { Scope } from '../../shared/channels/scope.js';
import { quote, StoregraphError } from '../../shared/errors.js';
import type { Catalog } from '../../subgraphs/commerce/catalog/catalog.js';
import type { CatalogView } from '../../subgraphs/commerce/catalog/catalog-view.js';

interface ViewFlags {
  readonly catalog?: string;
  readonly view?: string;
}

/** A storefront's unknown catalog falls back to the channel's. On the command line it is a typing mistake. */
export function requestedView(catalog: Catalog, scope: Scope, flags: ViewFlags): CatalogView {
  const view = catalog.view(scope, { domainKey: flags.catalog, viewId: flags.view });
  if (!flags.catalog || view.scope.catalog === flags.catalog) return view;
  throw new StoregraphError('NOT_FOUND', `There is no product catalog ${quote(flags.catalog)}.`);
}
