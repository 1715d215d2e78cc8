import { randomBytes } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, inject, onTestFinished, vi } from 'vitest';
import { createStoregraph } from '../../app/index.js';
import { withStore } from '../../app/store.js';
import { generateJwk } from '../../shared/auth/keystore.js';
import { importFeed } from '../../shared/feeds/import/import-feed.js';
import { fileSource } from '../../shared/feeds/source.js';
import { Client } from './client.js';
import { createDatabase, dropDatabase } from './postgres.js';

/** Everything behind one gateway in process, or each service on its own socket as under `serve --only`. */
export const TOPOLOGIES = ['in process', 'over HTTP'] as const;

/** Waits for what reaches a running server a moment later. */
export const eventually = (attempt) => vi.waitFor(attempt, { timeout: 60_000, interval: 50 });

export const product = (id, attributes, rest = {}) => ({
  op: 'add',
  path: `/products/${id}`,
  value: { attributes, ...rest },
});

export const article = (id, attributes, rest = {}) => ({
  ...product(id, attributes, rest),
  path: `/items/${id}`,
});

/** A store in a scratch folder, the servers over it, and a client of its gateway. */
export class Shop extends Client {
  folder = mkdtempSync(join(tmpdir(), 'storegraph-test-'));
  data = join(this.folder, 'data');
  config = join(this.folder, 'config');
  adminKey = randomBytes(24).toString('hex');
  env: Record<string, string> = {
    STOREGRAPH_ADMIN_KEY: this.adminKey,
    JWK_KEYSTORE: JSON.stringify({ keys: [generateJwk()] }),
    LOG_LEVEL: process.env.LOG_LEVEL ?? 'silent',
  };
  /** The URL of each service that stands alone. */
  services: Record<string, string> = {};
  #running = [];
  #database;

  /** The store is a new database of the PostgreSQL cluster, where the project has one, and else SQLite. */
  constructor({ postgres = inject('postgres') } = {}) {
    super();
    if (!postgres) return;
    this.#database = createDatabase(postgres);
    this.env.DATABASE_URL = this.#database;
  }

  /** Writes a file below the scratch folder, and returns its path. */
  file(name, content) {
    const path = join(this.folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  }

  /** JSON is valid YAML. */
  configure(settings, name = 'shop.yaml') {
    this.file(`config/${name}`, JSON.stringify(settings, null, 2));
  }

  /** Opens the store on a connection of its own, as a command would. */
  withStore(work) {
    return withStore(this, work);
  }

  async import(operations, options = {}) {
    const feed = this.file('feed.jsonl', operations.map((op) => `${JSON.stringify(op)}\n`).join(''));
    const report = await this.withStore((store) => importFeed(store, [fileSource(feed)], options));
    expect(report.errors).toEqual([]);
    return report;
  }

  /** Starts one more server on this store, and returns its URL. */
  async startServer(options = {}) {
    const { data, config, env } = this;
    const server = await createStoregraph({ data, config, env, port: 0, ...options });
    this.#running.push(server);
    return server.url;
  }

  /** TOPOLOGY='over HTTP' tries any suite as under `serve --only`. */
  async serve({ topology = process.env.TOPOLOGY ?? 'in process', ...options } = {}) {
    if (topology === 'over HTTP') {
      const subgraphs = {};
      for (const only of ['commerce', 'articles', 'extensions']) {
        this.services[only] = await this.startServer({ ...options, only });
        subgraphs[only] = { url: `${this.services[only]}/graphql` };
      }
      this.configure({ subgraphs }, 'topology.yaml');
    }
    this.url = await this.startServer({ ...options, only: topology === 'over HTTP' ? 'gateway' : undefined });
    return this;
  }

  async stop() {
    for (const server of this.#running.splice(0).reverse()) await server.close();
  }

  async close() {
    await this.stop();
    // This only frees disk space, and waits on the cluster's other sessions, so no test waits for it.
    if (this.#database) dropDatabase(this.#database).catch(() => {});
    rmSync(this.folder, { recursive: true, force: true });
  }

  admin(query, variables = {}, key = this.adminKey) {
    return this.query(query, variables, { authorization: `Bearer ${key}` }, '/admin/graphql');
  }
}

/** A shop for several tests: close it in `afterAll`. */
export async function openShop({ config = undefined, feed = [], ...options } = {}) {
  const shop = new Shop();
  if (config) shop.configure(config);
  if (feed.length > 0) await shop.import(feed);
  return shop.serve(options);
}

/** A running shop that lasts for the current test. */
export async function startShop(options = {}) {
  const shop = await openShop(options);
  onTestFinished(() => shop.close());
  return shop;
}

/** An empty store that lasts for the current test. */
export function newShop(options = {}) {
  const shop = new Shop(options);
  onTestFinished(() => shop.close());
  return shop;
}
