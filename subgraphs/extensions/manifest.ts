import type { Manifest } from '../../shared/store.js';
import { itemFieldSettings } from './enrichment/settings.js';
import { extensionSettings } from './settings.js';

export const extensionsManifest: Manifest = { settings: [extensionSettings, itemFieldSettings] };
