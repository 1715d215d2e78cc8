import { LOCAL_CONNECTOR } from '../../shared/channels/connector-names.js';
import { adminGraph } from '../../shared/graphql/admin-graph.js';
import { readSdl } from '../../shared/graphql/module.js';
import type { Platform } from '../../shared/platform.js';
import type { SchemaService } from '../../shared/service.js';
import { customersAdmin } from './accounts/customers-admin.js';
import { signInRoutes } from './accounts/sign-in-routes.js';
import { analyticsAdmin } from './analytics/analytics-admin.js';
import { startSearchCounter } from './analytics/search-counter.js';
import { keepSnapshots, openCatalog } from './catalog/catalog.js';
import { itemVersion } from './catalog/presentation/item.js';
import { configReviewAdmin } from './config-review/review-admin.js';
import { dispatchingSchema } from './connectors/dispatch.js';
import { type LocalOptions, startLocalBackend } from './connectors/local/local.js';
import { registerConnectors } from './connectors/registry.js';
import { discountsAdmin } from './discounts/discounts-admin.js';
import { discoveryRoutes } from './discovery/routes.js';
import { eventRoutes } from './events/routes.js';
import { feedsAdmin } from './feed-api/admin.js';
import { startJobWorker } from './feed-api/job-worker.js';
import { feedRoutes } from './feed-api/routes.js';
import { loadProviders } from './payments/providers.js';
import { privacyAdmin } from './privacy/privacy-admin.js';
import { productEditsAdmin } from './product-edits/edits-admin.js';
import { reportsAdmin } from './reports/reports-admin.js';
import { searchAdmin } from './search/search-admin.js';

const SDL_FILES = [
  './storefront.graphql',
  './accounts/accounts.graphql',
  './catalog/catalog.graphql',
  './connectors/article-items.graphql',
  './carts/carts.graphql',
  './wishlists/wishlists.graphql',
  './orders/orders.graphql',
];

/** The root fields that read the catalog, and nothing of the shopper's. */
const CATALOG_FIELD = /^(findItem|findCategor|findSuggestions$|_entities$)/;

export async function startCommerce(platform: Platform, options: LocalOptions): Promise<SchemaService> {
  const catalog = await openCatalog(platform);
  catalog.onStale = (tag) => platform.dataVersion.invalidate(tag);
  const searches = startSearchCounter(platform);
  const local = await startLocalBackend(platform, catalog, await loadProviders(platform, options), options);
  await keepSnapshots(catalog, platform);
  const connectors = await registerConnectors(platform, local.connector);
  const typeDefs = SDL_FILES.map((file) => readSdl(file, import.meta.url));
  return {
    schema: dispatchingSchema(typeDefs, connectors, platform.config),
    isPublic: (field, { connector }) => connector === LOCAL_CONNECTOR && CATALOG_FIELD.test(field),
    itemVersion: (item, _, fieldNames) => itemVersion(item, fieldNames),
    observed: (tallies) => searches.addObserved(tallies),
    admin: adminGraph(
      [
        customersAdmin(platform),
        privacyAdmin(platform),
        reportsAdmin(platform),
        feedsAdmin(platform.database),
        searchAdmin(catalog, platform.config),
        analyticsAdmin(searches, platform),
        configReviewAdmin(catalog, platform),
        discountsAdmin(platform),
        productEditsAdmin(platform),
        ...local.admin,
      ],
      platform.log,
    ),
    routes: [
      discoveryRoutes(catalog, searches, platform),
      eventRoutes(catalog, searches, platform),
      feedRoutes(platform, startJobWorker(platform)),
      local.routes,
      signInRoutes(connectors, platform),
    ],
  };
}
