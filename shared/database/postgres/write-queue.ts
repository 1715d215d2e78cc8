import { CompiledQuery } from 'kysely';
import { DatabaseUnavailable, LOCK_WAIT_MS } from '../engine.js';
import { executePipelined, flushPipeline } from '../pipelining.js';
import type { Queries } from '../tables.js';
import { WRITE_LOCK, withLocks } from './locks.js';
import type { Pool } from './pool.js';

/** A group takes no more writes past either limit, so that its first is not kept waiting and replicas get a turn. */
const GROUP_SIZE = 16;
const GROUP_MS = 50;

interface Write {
  readonly mayShare: boolean;
  readonly deadline: number;
  /** Does the work, and returns what tells its caller so. */
  run(db: Queries): Promise<() => void>;
  reject(error: unknown): void;
}

/**
 * Runs a process's writes in order, on one connection, with group commit: writes that are waiting join the open
 * transaction, each behind a savepoint, and so share its turn of the lock and its flush to disk. A write that
 * fails is undone alone. No caller hears an outcome before the commit, since it may rest on an earlier write.
 */
export class WriteQueue {
  readonly #writer: Pool;
  readonly #waiting: Write[] = [];
  #draining: Promise<void> | undefined;

  constructor(writer: Pool) {
    this.#writer = writer;
  }

  add<T>(work: (transaction: Queries) => Promise<T>, mayShare: boolean): Promise<T> {
    return new Promise((resolve, reject) => {
      async function run(db: Queries): Promise<() => void> {
        const result = await work(db);
        // A pipelined statement that fails must fail its own write, and not the next.
        if (mayShare) await flushPipeline(db);
        return () => resolve(result);
      }
      this.#waiting.push({ mayShare, deadline: performance.now() + LOCK_WAIT_MS, run, reject });
      this.#draining ??= this.#drain();
    });
  }

  async close(): Promise<void> {
    await this.#draining;
    await this.#writer.close();
  }

  async #drain(): Promise<void> {
    for (let first = this.#waiting.shift(); first; first = this.#waiting.shift())
      await this.#commitGroup(first);
    this.#draining = undefined;
  }

  async #commitGroup(first: Write): Promise<void> {
    const group = [first];
    try {
      const answers = await withLocks(this.#writer, WRITE_LOCK, first.deadline, async (db) => {
        const closesAt = performance.now() + GROUP_MS;
        const hasRoom = () => first.mayShare && group.length < GROUP_SIZE && performance.now() < closesAt;
        const outcomes = [await first.run(db)];
        for (let next = this.#waiting[0]; next?.mayShare && hasRoom(); next = this.#waiting[0]) {
          this.#waiting.shift();
          group.push(next);
          outcomes.push(await behindSavepoint(db, `before_write_${group.length}`, next));
        }
        return outcomes;
      });
      for (const answer of answers) answer();
    } catch (error) {
      for (const write of group) write.reject(error);
    }
  }
}

/** Each savepoint needs a name of its own: if it could not be set, the rollback must not find an earlier one. */
async function behindSavepoint(db: Queries, name: string, write: Write): Promise<() => void> {
  await executePipelined(db, CompiledQuery.raw(`savepoint ${name}`));
  try {
    return await write.run(db);
  } catch (error) {
    if (error instanceof DatabaseUnavailable) throw error;
    await db.executeQuery(CompiledQuery.raw(`rollback to savepoint ${name}`));
    return () => write.reject(error);
  }
}
