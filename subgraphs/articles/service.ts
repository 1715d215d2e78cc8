import { buildSubgraphSchema } from '@apollo/subgraph';
import { adminGraph } from '../../shared/graphql/admin-graph.js';
import { asSubgraphModule } from '../../shared/graphql/module.js';
import type { Platform } from '../../shared/platform.js';
import type { SchemaService } from '../../shared/service.js';
import { openArticleCatalogs } from './catalog/article-catalogs.js';
import { articlesModule, articlesVersion } from './catalog/resolvers.js';
import { ArticleEditor } from './editing/article-editor.js';
import { editingAdmin } from './editing/editing-admin.js';
import { contentSearchRoute } from './search/discovery.js';
import { searchModule } from './search/resolvers.js';
import { loadActions } from './workflows/load-actions.js';
import { workflowsAdmin } from './workflows/workflows-admin.js';

export async function startArticles(platform: Platform): Promise<SchemaService> {
  const { config, database, log } = platform;
  const actions = await loadActions(config);
  const catalogs = await openArticleCatalogs(platform);
  const editor = new ArticleEditor(catalogs, database);
  const schema = buildSubgraphSchema(
    [articlesModule(catalogs, config), searchModule(catalogs)].map(asSubgraphModule),
  );
  return {
    schema,
    isPublic: () => true,
    itemVersion: (item, caller) => articlesVersion(catalogs, item, caller),
    admin: adminGraph([editingAdmin(editor, config), workflowsAdmin(editor, actions, platform)], log),
    routes: [contentSearchRoute(catalogs, platform)],
  };
}
