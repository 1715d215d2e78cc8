// Pipelining sends a statement without waiting for the answer to the one before. On PostgreSQL a write whose result
// nobody reads thus shares a round trip with the next statement, or with the commit, and the lock is free sooner.
// Statements still run in order, and one that fails makes the transaction's later ones fail with its error.
import type { Compilable, CompiledQuery } from 'kysely';
import type { Queries } from './tables.js';

interface Pipeline {
  readonly send: (query: CompiledQuery) => Promise<unknown>;
  last?: Promise<unknown>;
}

const pipelines = new WeakMap<Queries, Pipeline>();

/** For an engine. `send` must put the query on the transaction's connection before it returns. */
export function enablePipelining(transaction: Queries, send: Pipeline['send']): Queries {
  pipelines.set(transaction, { send });
  return transaction;
}

/** Runs a statement for its effect. Its error may surface at any later point of the transaction. */
export async function executePipelined(db: Queries, statement: Compilable | CompiledQuery): Promise<void> {
  const query = 'compile' in statement ? statement.compile() : statement;
  const pipeline = pipelines.get(db);
  if (!pipeline) {
    await db.executeQuery(query);
    return;
  }
  pipeline.last = pipeline.send(query);
  // Not an unhandled rejection: the next statement or the commit reports it.
  pipeline.last.catch(() => {});
}

/** Resolves once the pipelined statements have run, and rejects if one failed. */
export async function flushPipeline(db: Queries): Promise<void> {
  await pipelines.get(db)?.last;
}
