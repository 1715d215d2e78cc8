import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadSelector } from '../gateway/channels/selector.js';
import { loadTrustedDocuments } from '../gateway/documents/trusted-documents.js';
import type { Stop } from '../shared/async/periodic-task.js';
import { openPlatform } from '../shared/platform.js';
import { connectorNames } from '../subgraphs/commerce/connectors/registry.js';
import { SERVICES } from './services.js';
import { withStore } from './store.js';

/** Goes through a start over an empty scratch store, short of listening and of calling any other server. */
export async function dryRun(config: string): Promise<void> {
  const data = await mkdtemp(join(tmpdir(), 'storegraph-check-'));
  const env = { ...process.env, DATABASE_URL: undefined, LOG_LEVEL: 'silent' };
  await withStore({ config, data, env }, async (store) => {
    const stops: Stop[] = [];
    try {
      const platform = await openPlatform(store, connectorNames(store.config), (stop) => stops.push(stop));
      for (const { start, check = start } of SERVICES) await check(platform, {});
      await loadTrustedDocuments(store.config);
      await loadSelector(store.config, store.log);
    } finally {
      for (const stop of stops.reverse()) await stop();
    }
  }).finally(() => rm(data, { recursive: true, force: true }));
}
