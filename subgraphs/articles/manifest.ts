import { searchKindOf } from '../../shared/search/discovery/request.js';
import type { Manifest } from '../../shared/store.js';
import { editingMigrations } from './catalog/editorial-table.js';
import { runMigrations } from './editing/runs.js';
import { articleSearchSettings, workflowSettings } from './settings.js';
import { commentMigrations } from './workflows/comments.js';

export const articlesManifest: Manifest = {
  settings: [articleSearchSettings, workflowSettings],
  migrations: { ...editingMigrations, ...commentMigrations, ...runMigrations },
  claims: (url) => searchKindOf(url) === 'content',
};
