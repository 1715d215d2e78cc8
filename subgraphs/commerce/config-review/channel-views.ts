import { channelSettings, DEFAULT_CHANNEL } from '../../../shared/channels/channels.js';
import { LOCAL_CONNECTOR } from '../../../shared/channels/connector-names.js';
import { restrictedViewSettings, scopeForGroup } from '../../../shared/channels/restricted-views.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import { type Preview, previewScope } from '../../../shared/merchandising/preview.js';
import type { Target } from '../../../shared/merchandising/targets.js';
import { search } from '../../../shared/search/search.js';
import type { Catalog } from '../catalog/catalog.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { withDynamicValues } from '../merchandising/category-values.js';
import { TargetReader } from '../merchandising/target-reader.js';

export const channelNames = (config: Configuration): string[] => [
  ...new Set([DEFAULT_CHANNEL, ...config.entries(channelSettings).map(({ id }) => id)]),
];

/** Undefined when the channel's products are in another backend, where they cannot be counted. */
export function viewFor(
  catalog: Catalog,
  config: Configuration,
  preview: Preview,
  customerGroup?: string,
): CatalogView | undefined {
  const scope = previewScope(config, preview);
  if (scope.connector !== LOCAL_CONNECTOR) return undefined;
  const [member] = (scope.view !== undefined && config.get(restrictedViewSettings)[scope.view]?.groups) || [];
  return catalog.view(scopeForGroup(config, scope, customerGroup ?? member)).under(config);
}

/** One view for each set of products that the channels show, outside any campaign. */
export function channelViews(
  catalog: Catalog,
  config: Configuration,
  channels: readonly string[] = channelNames(config),
): CatalogView[] {
  const views = channels.flatMap((channel) => viewFor(catalog, config, { channel, campaign: null }) ?? []);
  return [...new Map(views.map((it) => [JSON.stringify([it.scope.catalog, it.scope.view]), it])).values()];
}

export function countTargets(view: CatalogView, targets: readonly Target[]): number {
  const reader = new TargetReader(view.config, view.target.rules, (leaf) => withDynamicValues(view, leaf));
  return search(view.target, { text: '' }, { constraints: [reader.condition(targets)] }).results.total;
}
