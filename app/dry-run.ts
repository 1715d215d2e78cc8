import { loadSelector } from '../gateway/channels/selector.js';
import { loadTrustedDocuments } from '../gateway/documents/trusted-documents.js';
import type { Stop } from '../shared/async/periodic-task.js';
import { openPlatform } from '../shared/platform.js';
import type { Store } from '../shared/store.js';
import { connectorNames } from '../subgraphs/commerce/connectors/registry.js';
import { SERVICES } from './services.js';
import { withScratchFolder, withStore } from './store.js';

async function loadEverything(store: Store): Promise<void> {
  const stops: Stop[] = [];
  try {
    const platform = await openPlatform(store, connectorNames(store.config), (stop) => stops.push(stop));
    for (const { start, check = start } of SERVICES) await check(platform, {});
    await loadTrustedDocuments(store.config);
    await loadSelector(store.config, store.log);
  } finally {
    for (const stop of stops.reverse()) await stop();
  }
}

/** Goes through a start over an empty scratch store, short of listening and of calling any other server. */
export function dryRun(config: string): Promise<void> {
  return withScratchFolder(config, (options) => withStore(options, loadEverything));
}
