import { repeat } from '../async/periodic-task.js';
import type { Log } from '../log.js';
import {
  type Announcement,
  appendChanges,
  ChangeReader,
  changeLogMigrations,
  lastPosition,
  trimChanges,
} from './change-log.js';
import type { Engine, Transact } from './engine.js';
import { migrate } from './migrate.js';
import { cannotOpen, type Location, openEngine } from './open-engine.js';
import { subscribe } from './subscription.js';
import type { Migrations, Queries, Tables } from './tables.js';
import type { Follower, Topic } from './topic.js';
import { WriteHealth } from './write-health.js';

export type Transaction = Queries & {
  /** Tells every process about a change, if and when this transaction commits. */
  announce<Change>(topic: Topic<Change>, change: Change): void;
  /**
   * This transaction's next statements wait for the keyed writes under way for these keys, and later ones are kept
   * out. Call it before reading their rows.
   */
  lock(keys: readonly string[]): Promise<void>;
};

export interface Database {
  /** Sees what is committed, and never waits for a writer. */
  readonly read: Queries;
  /**
   * Runs `work` in a transaction. Writes are serialized across all processes, so keep it short: no network
   * call, no slow hash and no second `write` inside. Resolves once this process follows what was announced.
   */
  write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T>;
  /** The same in a transaction that no other write shares, as it may on PostgreSQL. For a shop's own code. */
  writeAlone<T>(work: (transaction: Transaction) => Promise<T>): Promise<T>;
  /**
   * A keyed write, for rows that belong to one key, such as a shopper's id. On PostgreSQL it is serialized only with
   * the others of that key and with a `write` that locks it. So other rows may change while it runs, and it cannot
   * announce anything.
   */
  writeFor<T>(key: string, work: (transaction: Queries) => Promise<T>): Promise<T>;
  /** False while this process's writes fail or stall for a reason that lies with the store. Costs no query. */
  writable(): boolean;
  /** Loads the follower, then keeps it up to date until the database closes. */
  follow<Change>(topic: Topic<Change>, follower: Follower<Change>): Promise<void>;
  /** Resolves once this process follows everything on the topic that any process has committed so far. */
  catchUp(topic: Topic<unknown>): Promise<void>;
  /** How far this process has followed the change log. */
  readonly changeLog: Pick<ChangeReader, 'position' | 'isSettled' | 'lastBroadChange'>;
  /** Call after a bulk write. PostgreSQL plans by statistics, and until it renews them reads may scan the table. */
  analyze(table: keyof Tables): Promise<void>;
  close(): Promise<void>;
}

export interface DatabaseOptions extends Location {
  readonly migrations: Migrations;
  readonly log: Log;
}

const POLL_MS = 200;
/** On PostgreSQL, polling only catches a missed NOTIFY. */
const FALLBACK_POLL_MS = 500;
const KEEP_CHANGES_MS = 60 * 60_000;

async function openMigrated(options: DatabaseOptions): Promise<Engine> {
  const engine = await openEngine(options, options.log);
  try {
    await engine.maintain((db) => migrate(db, { ...changeLogMigrations, ...options.migrations }));
    return engine;
  } catch (cause) {
    await engine.close();
    throw cannotOpen(options, cause);
  }
}

export async function openDatabase(options: DatabaseOptions): Promise<Database> {
  const { log } = options;
  const engine = await openMigrated(options);
  const changes = new ChangeReader(engine.read, await lastPosition(engine.read), log);
  const health = new WriteHealth();
  const transact = health.observe(engine.transact);
  const transactInGroup = health.observe(engine.transactInGroup ?? engine.transact);
  const trim = () => transact((db) => trimChanges(db, Date.now() - KEEP_CHANGES_MS));
  const everyMs = engine.watch ? FALLBACK_POLL_MS : POLL_MS;
  const stops = [
    repeat({ name: 'read the change log', everyMs, run: () => changes.poll() }, log),
    repeat({ name: 'trim the change log', everyMs: KEEP_CHANGES_MS, run: trim }, log),
  ];
  if (engine.watch) stops.push(engine.watch(() => changes.wake()));

  async function write<T>(run: Transact, work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const announcements: Announcement[] = [];
    const announce: Transaction['announce'] = (topic, change) =>
      announcements.push({ topic: topic.name, payload: JSON.stringify(change) });

    const result = await run(async (db) => {
      const lock: Transaction['lock'] = async (keys) => engine.lockKeys?.(db, keys);
      const outcome = await work(Object.assign(db, { announce, lock }));
      if (announcements.length > 0) {
        await appendChanges(db, announcements);
        engine.notify?.(db);
      }
      return outcome;
    });
    if (announcements.length > 0) {
      // The write stands even if a follower fails; the next poll retries it.
      await changes
        .catchUp(announcements.map(({ topic }) => topic))
        .catch((err) => log.error({ err }, 'Could not follow a write of this process'));
    }
    return result;
  }

  return {
    read: engine.read,
    write: (work) => write(transactInGroup, work),
    writeAlone: (work) => write(transact, work),
    writeFor: engine.transactFor ?? ((_key, work) => transact(work)),
    writable: () => health.writable,
    follow: (topic, follower) => changes.add(subscribe(topic, follower)),
    catchUp: (topic) => changes.catchUp([topic.name]),
    changeLog: changes,
    async analyze(table) {
      await engine.analyze?.(table).catch((err) => log.warn({ err }, `Could not analyze ${table}`));
    },
    async close() {
      await Promise.all(stops.map((stop) => stop()));
      await changes.close();
      await engine.close();
    },
  };
}
