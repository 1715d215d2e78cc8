import { synonymSettings } from '../../../shared/search/settings.js';
import type { Manifest } from '../../../shared/store.js';
import { productSearchSettings } from './settings.js';

export const catalogManifest: Manifest = { settings: [productSearchSettings, synonymSettings] };
