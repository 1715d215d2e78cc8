import { gatewayManifest } from '../gateway/manifest.js';
import { feedSettings } from '../shared/feeds/settings.js';
import { catalogMigrations } from '../shared/feeds/storage/tables.js';
import { platformManifest } from '../shared/platform.js';
import { joinManifests, type Manifest } from '../shared/store.js';
import { articlesManifest } from '../subgraphs/articles/manifest.js';
import { commerceManifest } from '../subgraphs/commerce/manifest.js';
import { extensionsManifest } from '../subgraphs/extensions/manifest.js';

/**
 * Every process knows every setting and table, so all of them can share one configuration and one store.
 * Manifests are kept apart from their services, so that a command can open the store without loading Apollo.
 */
export const manifest: Required<Manifest> = joinManifests(
  platformManifest,
  { settings: [feedSettings], migrations: catalogMigrations },
  gatewayManifest,
  commerceManifest,
  articlesManifest,
  extensionsManifest,
);
