import { type PeriodicTask, repeat, type Stop } from './async/periodic-task.js';
import { type AdminKeys, adminKeyMigrations, loadRootKey, openAdminKeys } from './auth/admin-keys.js';
import { auditLogMigrations } from './auth/audit-log.js';
import { type Callers, createCallers, requireTokenSetting } from './auth/caller.js';
import { type Keystore, loadKeystore } from './auth/keystore.js';
import { joinReplicas, replicaMigrations } from './auth/replicas.js';
import { signInMigrations } from './auth/sign-ins.js';
import { openTokens, type Tokens, tokenSettings } from './auth/tokens.js';
import { channelSettings, requireKnownConnectors } from './channels/channels.js';
import {
  type CustomerGroups,
  customerGroupMigrations,
  followCustomerGroups,
} from './channels/customer-groups.js';
import { hostSettings } from './channels/hosts.js';
import { restrictedViewSettings } from './channels/restricted-views.js';
import { entryMigrations } from './config/entries/entry-table.js';
import { exportSettings } from './config/export/settings.js';
import { checkpointMigrations } from './database/checkpoints.js';
import { DataVersion } from './database/data-version.js';
import { campaignSettings } from './merchandising/campaigns.js';
import { ruleSettings } from './merchandising/rule.js';
import { ruleClock } from './merchandising/rule-clock.js';
import { productGroupSettings } from './merchandising/targets.js';
import { createResourceBroker, type ResourceBroker } from './resources/broker.js';
import { resourceSpaceSettings } from './resources/settings.js';
import type { Manifest, Store } from './store.js';

/** The dependencies that all the services of a process share. */
export interface Platform extends Store {
  readonly keystore: Keystore;
  readonly tokens: Tokens;
  readonly adminKeys: AdminKeys;
  readonly customerGroups: CustomerGroups;
  readonly callers: Callers;
  readonly resources: ResourceBroker;
  readonly dataVersion: DataVersion;
  /** Runs a task in the background until shutdown. */
  schedule(task: PeriodicTask): void;
  /** Runs at shutdown, last in first out, after the last request and before the database closes. */
  onClose(stop: Stop): void;
}

export const platformManifest: Manifest = {
  settings: [
    channelSettings,
    hostSettings,
    campaignSettings,
    ruleSettings,
    productGroupSettings,
    exportSettings,
    restrictedViewSettings,
    tokenSettings,
    requireTokenSetting,
    resourceSpaceSettings,
  ],
  migrations: {
    ...signInMigrations,
    ...replicaMigrations,
    ...adminKeyMigrations,
    ...auditLogMigrations,
    ...customerGroupMigrations,
    ...entryMigrations,
    ...checkpointMigrations,
  },
};

export async function openPlatform(
  store: Store,
  connectorNames: readonly string[],
  onClose: (stop: Stop) => void,
): Promise<Platform> {
  const { config, database, dataFolder, env, log } = store;
  requireKnownConnectors(config, connectorNames);
  const keystore = loadKeystore(env, dataFolder);
  const adminKeys = openAdminKeys(loadRootKey(env, dataFolder), database);
  onClose(await joinReplicas(store, keystore, adminKeys.root));
  await config.bootstrap(database, log);
  const tokens = await openTokens(keystore, database, config);
  const customerGroups = await followCustomerGroups(database);
  const callers = createCallers({ config, customerGroups, keystore, tokens, adminKeys, connectorNames });
  const resources = createResourceBroker(config);
  const dataVersion = new DataVersion(database.changeLog);
  dataVersion.add(() => config.version);
  dataVersion.add(ruleClock(config));
  const schedule = (task: PeriodicTask) => onClose(repeat(task, log));

  schedule({ name: 'reload the configuration', everyMs: 1000, run: () => config.reload() });
  schedule({ name: 'remove expired sign-ins', everyMs: 10 * 60_000, run: () => tokens.removeExpired() });
  return {
    ...store,
    keystore,
    tokens,
    adminKeys,
    customerGroups,
    callers,
    resources,
    dataVersion,
    schedule,
    onClose,
  };
}
