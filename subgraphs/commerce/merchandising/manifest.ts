import type { Manifest } from '../../../shared/store.js';
import { dynamicCategorySettings } from '../catalog/dynamic-categories.js';
import { searchModeSettings } from './search-modes.js';
import { merchandisingSettings } from './settings.js';

export const merchandisingManifest: Manifest = {
  settings: [searchModeSettings, dynamicCategorySettings, merchandisingSettings],
};
