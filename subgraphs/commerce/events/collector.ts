import type { Database } from '../../../shared/database/database.js';
import type { Platform } from '../../../shared/platform.js';
import { subjectOf } from '../learning/search-text.js';
import { learningSettings } from '../learning/settings.js';
import { isStepDue, queueBatches, takeStep } from '../learning/step.js';
import type { BatchRow } from '../learning/tables.js';
import { EVENT_WEIGHTS, type Evidence, Tally } from '../learning/tally.js';
import type { LiveEvent } from './event.js';
import { queueOwnOrders } from './own-orders.js';
import { Repeats } from './repeats.js';

const FLUSH_MS = 2000;

/** Gathers a process's live events in memory, and writes them together. */
export class EventCollector {
  readonly #database: Database;
  readonly #repeats = new Repeats();
  readonly #tallies = new Map<string, Tally>();
  #unwritten: readonly BatchRow[] = [];

  constructor(database: Database) {
    this.#database = database;
  }

  add(sender: string, catalog: string, productId: string, { type, query }: LiveEvent): void {
    /** A sender's click and its cart event each add their weight once, and together make one vote. */
    const evidenceOf = (...about: string[]): Evidence | undefined => {
      if (!this.#repeats.isFirst(sender, type, catalog, ...about)) return undefined;
      const votes = Number(this.#repeats.isFirst(sender, 'vote', catalog, ...about));
      return { weight: EVENT_WEIGHTS[type], votes, time: Date.now() };
    };
    const tally = this.#tallies.get(catalog) ?? new Tally(catalog);
    this.#tallies.set(catalog, tally);

    const interest = evidenceOf(productId);
    if (interest) tally.addInterest(productId, interest);
    const choice = query ? evidenceOf(productId, subjectOf(query)) : undefined;
    if (query && choice) tally.addChoice(query, productId, choice);
  }

  /** After a failed write the same batches are tried again, while new events gather in the bounded tallies. */
  async flush(): Promise<void> {
    await this.#write();
    this.#unwritten = [...this.#tallies.values()].flatMap((tally) => tally.batches());
    this.#tallies.clear();
    await this.#write();
  }

  async #write(): Promise<void> {
    if (this.#unwritten.length > 0) await this.#database.write((db) => queueBatches(db, this.#unwritten));
    this.#unwritten = [];
  }
}

/** Writes events and counts new orders in the background, and takes a step whenever one is due. */
export function startCollector({ database, config, log, schedule, onClose }: Platform): EventCollector {
  const collector = new EventCollector(database);
  onClose(() => collector.flush().catch((err) => log.error({ err }, 'Could not save the last events')));
  schedule({
    name: 'learn from events',
    everyMs: FLUSH_MS,
    async run() {
      await collector.flush();
      const { ownOrders, stepEvery } = config.get(learningSettings);
      if (ownOrders) await queueOwnOrders(database);
      if (await isStepDue(database.read, stepEvery)) await takeStep(database);
    },
  });
  return collector;
}
