import { createMutex } from '../async/mutex.js';
import type { Log } from '../log.js';
import { executePipelined } from './pipelining.js';
import type { Subscription } from './subscription.js';
import { type Migrations, nextPositionIn, type Queries } from './tables.js';

declare module './tables.js' {
  interface Tables {
    changes: { position: number; topic: string; payload: string; created_at: number };
  }
}

export const changeLogMigrations: Migrations = {
  '0001_changes': {
    up: (db) =>
      db.schema
        .createTable('changes')
        .addColumn('position', 'bigint', (column) => column.primaryKey())
        .addColumn('topic', 'text', (column) => column.notNull())
        .addColumn('payload', 'text', (column) => column.notNull())
        .addColumn('created_at', 'bigint', (column) => column.notNull())
        .execute(),
  },
};

const ROWS_PER_INSERT = 250;

export interface Announcement {
  readonly topic: string;
  readonly payload: string;
}

export async function lastPosition(db: Queries): Promise<number> {
  const last = await db
    .selectFrom('changes')
    .select('position')
    .orderBy('position', 'desc')
    .limit(1)
    .execute();
  return last[0]?.position ?? 0;
}

/** Writes are serialized, so positions rise by one in commit order, and a gap can only mean a trimmed log. */
export async function appendChanges(db: Queries, announcements: readonly Announcement[]): Promise<void> {
  for (let start = 0; start < announcements.length; start += ROWS_PER_INSERT) {
    const rows = announcements.slice(start, start + ROWS_PER_INSERT).map((entry, index) => ({
      ...entry,
      position: nextPositionIn('changes', index + 1),
      created_at: Date.now(),
    }));
    await executePipelined(db, db.insertInto('changes').values(rows));
  }
}

/** Keeps the newest entry whatever its age, since the numbering continues from it. */
export async function trimChanges(db: Queries, before: number): Promise<void> {
  const last = await lastPosition(db);
  await db.deleteFrom('changes').where('created_at', '<', before).where('position', '<', last).execute();
}

/** Reads the log for one process, and hands each entry to the subscriptions on its topic. */
export class ChangeReader {
  readonly #db: Queries;
  readonly #log: Log;
  readonly #subscriptions = new Set<Subscription>();
  readonly #exclusively = createMutex();
  #position: number;
  #lastBroadChange: number;
  /** A read that has not begun, and so will see whatever is committed by now. */
  #nextRead: Promise<void> | undefined;

  constructor(db: Queries, position: number, log: Log) {
    this.#db = db;
    this.#position = position;
    this.#lastBroadChange = position;
    this.#log = log;
  }

  /** How far the log has been read. */
  get position(): number {
    return this.#position;
  }

  /** Whether every follower has applied all that was read. */
  get isSettled(): boolean {
    for (const subscription of this.#subscriptions) if (!subscription.current) return false;
    return true;
  }

  /** The last position at which a change may have altered any answer. What came before the start is not known. */
  get lastBroadChange(): number {
    return this.#lastBroadChange;
  }

  async add(subscription: Subscription): Promise<void> {
    this.#subscriptions.add(subscription);
    await subscription.settle();
  }

  /** Sets idle followers to work on what is new, without waiting for them. */
  async poll(): Promise<void> {
    await this.#deliver();
    for (const subscription of this.#subscriptions) {
      if (subscription.busy || subscription.current) continue;
      subscription
        .settle()
        .catch((err) => this.#log.error({ err }, `Could not follow ${subscription.topic}`));
    }
  }

  /** Polls ahead of time. A failure is left for the regular poll to meet and report. */
  wake(): void {
    this.poll().catch(() => {});
  }

  /** Resolves once the followers of these topics have applied everything committed so far. */
  async catchUp(topics: readonly string[]): Promise<void> {
    await this.#deliver();
    const concerned = [...this.#subscriptions].filter(({ topic }) => topics.includes(topic));
    await Promise.all(concerned.map((subscription) => subscription.settle()));
  }

  async close(): Promise<void> {
    const busy = [...this.#subscriptions].filter((subscription) => subscription.busy);
    this.#subscriptions.clear();
    await Promise.allSettled(busy.map((subscription) => subscription.settle()));
  }

  #deliver(): Promise<void> {
    this.#nextRead ??= this.#exclusively(async () => {
      this.#nextRead = undefined;
      const entries = await this.#db
        .selectFrom('changes')
        .select(['position', 'topic', 'payload'])
        .where('position', '>', this.#position)
        .orderBy('position')
        .execute();
      for (const { position, topic, payload } of entries) {
        const followsGap = position !== this.#position + 1;
        for (const subscription of this.#subscriptions) {
          const isItsOwn = subscription.topic === topic;
          if (followsGap) subscription.invalidate();
          if (isItsOwn) subscription.deliver(payload);
          if (followsGap || (isItsOwn && !subscription.isNarrow)) this.#lastBroadChange = position;
        }
        this.#position = position;
      }
    });
    return this.#nextRead;
  }
}
