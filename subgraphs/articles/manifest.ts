import { searchKindOf } from '../../shared/search/discovery/request.js';
import type { Manifest } from '../../shared/store.js';
import { editingMigrations } from './editing/editorial-table.js';
import { articleSearchSettings, workflowSettings } from './settings.js';
import { commentMigrations } from './workflows/comments.js';
import { runMigrations } from './workflows/runs.js';

export const articlesManifest: Manifest = {
  settings: [articleSearchSettings, workflowSettings],
  migrations: { ...editingMigrations, ...commentMigrations, ...runMigrations },
  claims: (url) => searchKindOf(url) === 'content',
};
