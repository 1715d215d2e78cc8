import { joinManifests, type Manifest } from '../../shared/store.js';
import { accountsManifest } from './accounts/manifest.js';
import { catalogManifest } from './catalog/manifest.js';
import { connectorsManifest } from './connectors/manifest.js';
import { discoveryManifest } from './discovery/manifest.js';
import { feedApiManifest } from './feed-api/manifest.js';
import { merchandisingManifest } from './merchandising/manifest.js';
import { shoppingManifest } from './shopping/manifest.js';

export const commerceManifest: Manifest = joinManifests(
  feedApiManifest,
  accountsManifest,
  catalogManifest,
  connectorsManifest,
  discoveryManifest,
  merchandisingManifest,
  shoppingManifest,
);
