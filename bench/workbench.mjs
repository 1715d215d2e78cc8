import { createWriteStream, existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { generateCatalog } from './generate-catalog.mjs';
import { generateEvents } from './generate-events.mjs';
import { BenchShop } from './shop.mjs';

/** What a row works with: the options, generated feeds and scratch shops. */
export class Workbench {
  #folder = mkdtempSync(join(tmpdir(), 'storegraph-bench-'));
  #shops = [];

  constructor({ products, rounds, feed, events, postgres, against, chart }) {
    this.chart = chart;
    this.events = events;
    this.postgres = postgres;
    this.against = against && resolve(against);
    this.products = products;
    this.rounds = rounds;
    this.ownFeed = feed && resolve(feed);
  }

  /** The path of a generated feed, which is written once. */
  async generated(count, seed = 1) {
    const file = join(this.#folder, `catalog-${count}-${seed}.jsonl`);
    if (!existsSync(file)) await pipeline(generateCatalog(count, seed), createWriteStream(file));
    return file;
  }

  /** The feed given with --feed, else the generated one. */
  async feed() {
    return this.ownFeed ?? this.generated(this.products);
  }

  /** The path of a generated history of events, which is written once. */
  async history(count) {
    const file = join(this.#folder, `events-${count}.jsonl`);
    if (!existsSync(file)) await pipeline(generateEvents(count, this.products), createWriteStream(file));
    return file;
  }

  /** Imports the events that --events asks for, if any. */
  async teach(shop) {
    if (this.events) await shop.importEvents(await this.history(this.events));
  }

  scratchFile(name) {
    return join(this.#folder, name);
  }

  /** An empty store, which lasts until the row ends. */
  newShop(config = {}, options = {}) {
    const folder = join(this.#folder, `shop-${this.#shops.length}`);
    mkdirSync(folder);
    const shop = new BenchShop(folder, config, options);
    this.#shops.push(shop);
    return shop;
  }

  async stopServers() {
    for (const shop of this.#shops) await shop.close();
  }

  async close() {
    await this.stopServers();
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
