import { buildSubgraphSchema } from '@apollo/subgraph';
import { adminGraph } from '../../shared/graphql/admin-graph.js';
import { asSubgraphModule } from '../../shared/graphql/module.js';
import type { Platform } from '../../shared/platform.js';
import type { SchemaService } from '../../shared/service.js';
import { openLibrary } from './catalog/library.js';
import { articlesModule } from './catalog/resolvers.js';
import { Desk } from './editing/desk.js';
import { editingAdmin } from './editing/editing-admin.js';
import { contentSearchRoute } from './search/discovery.js';
import { searchModule } from './search/resolvers.js';
import { loadActions } from './workflows/load-actions.js';
import { workflowsAdmin } from './workflows/workflows-admin.js';

export async function startArticles(platform: Platform): Promise<SchemaService> {
  const { config, database, log } = platform;
  const actions = await loadActions(config);
  const library = await openLibrary(platform);
  const desk = new Desk(library, database);
  const schema = buildSubgraphSchema(
    [articlesModule(library, config), searchModule(library)].map(asSubgraphModule),
  );
  return {
    schema,
    isPublic: () => true,
    admin: adminGraph([editingAdmin(desk, config), workflowsAdmin(desk, actions, platform)], log),
    routes: [contentSearchRoute(library, platform)],
  };
}
