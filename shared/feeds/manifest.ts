import type { Manifest } from '../store.js';
import { feedSettings } from './settings.js';
import { catalogMigrations } from './storage/tables.js';

export const feedsManifest: Manifest = { settings: [feedSettings], migrations: catalogMigrations };
