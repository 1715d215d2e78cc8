import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Configuration } from '../shared/config/configuration.js';
import { openDatabase } from '../shared/database/database.js';
import type { Engine } from '../shared/database/engine.js';
import { openEngine, sqliteFile } from '../shared/database/open-engine.js';
import { StoregraphError } from '../shared/errors.js';
import { createLog } from '../shared/log.js';
import type { Store } from '../shared/store.js';
import { manifest } from './manifest.js';
import { DEFAULTS, type StoreOptions } from './options.js';

export function hasStore({ env = process.env, data = DEFAULTS.data }: StoreOptions): boolean {
  return Boolean(env.DATABASE_URL) || existsSync(sqliteFile({ dataFolder: data }));
}

/** Opening a store creates it, so a command that only reads would take a mistyped folder for an empty shop. */
export function requireStore(options: StoreOptions): void {
  if (hasStore(options)) return;
  const message = `There is no store in ${options.data ?? DEFAULTS.data}. Set --data or DATABASE_URL.`;
  throw new StoregraphError('NOT_FOUND', message);
}

/** Reads the configuration and opens the database, bringing its tables up to date. */
export async function openStore(options: StoreOptions): Promise<Store> {
  const { env = process.env, data = DEFAULTS.data, config: folder = DEFAULTS.config } = options;
  const { settings: sections, migrations } = manifest;
  const dataFolder = resolve(data);
  const log = createLog(env.LOG_LEVEL || 'info');
  const config = await Configuration.load({ folder, sections, env });
  const database = await openDatabase({ url: env.DATABASE_URL, dataFolder, migrations, log });
  await config.follow(database);
  return { config, database, dataFolder, env, log };
}

export async function withStore<T>(options: StoreOptions, work: (store: Store) => Promise<T>): Promise<T> {
  const store = await openStore(options);
  try {
    return await work(store);
  } finally {
    await store.database.close();
  }
}

/** Opens the database alone and as it is, for a command that must not migrate it. */
export async function withEngine<T>(options: StoreOptions, work: (engine: Engine) => Promise<T>): Promise<T> {
  const { env = process.env, data = DEFAULTS.data } = options;
  const engine = await openEngine({ url: env.DATABASE_URL, dataFolder: resolve(data) }, createLog('silent'));
  try {
    return await work(engine);
  } finally {
    await engine.close();
  }
}

/** Gives `work` the options for an empty, silent SQLite store, which is removed afterwards. */
export async function withScratchFolder<T>(
  config: string,
  work: (options: Required<StoreOptions>) => Promise<T>,
): Promise<T> {
  const data = await mkdtemp(join(tmpdir(), 'storegraph-scratch-'));
  try {
    return await work({
      config,
      data,
      env: { ...process.env, DATABASE_URL: undefined, LOG_LEVEL: 'silent' },
    });
  } finally {
    await rm(data, { recursive: true, force: true });
  }
}
