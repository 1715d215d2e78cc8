// Events reach searches in two moves. Any process queues its tally as batches, which changes no answer. A step then
// merges the queue into the counts and announces it once, so cached answers last from one step to the next.
import { setImmediate as yieldToRequests } from 'node:timers/promises';
import { sql } from 'kysely';
import type { Database } from '../../../shared/database/database.js';
import type { Queries } from '../../../shared/database/tables.js';
import {
  type Counts,
  greatestWeight,
  KINDS,
  MAX_KEYS,
  MAX_SUBJECTS,
  raise,
  rankOf,
  readCounts,
  trim,
  writeCounts,
} from './counts.js';
import { type BatchRow, readState, type SubjectCounts, saveState, steps } from './tables.js';

/** Counts fade at a step, so one is taken this often even without events. */
const LONGEST_PAUSE_MS = 86_400_000;
/** A step comes early when this much is new, so that a young shop sees its first events at once. */
const EARLY_SHARE = 0.1;
/** A full table is cut to this share of its limit, since every process then has to read all of it again. */
const SHARE_KEPT = 0.9;

export async function queueBatches(db: Queries, batches: readonly BatchRow[]): Promise<void> {
  for (const batch of batches) await db.insertInto('learning_batches').values(batch).execute();
}

async function mergeBatch(db: Queries, id: string): Promise<void> {
  const batch = await db
    .deleteFrom('learning_batches')
    .where('id', '=', id)
    .returningAll()
    .executeTakeFirst();
  // Another process has merged it.
  if (!batch) return;
  const { catalog, kind } = batch;
  const [state, now] = [await readState(db), Date.now()];
  const additions: SubjectCounts[] = JSON.parse(batch.content);
  const subjects = additions.map(({ subject }) => subject);
  const stored = await db
    .selectFrom('learnt_counts')
    .selectAll()
    .where((row) => row.and({ kind, catalog }))
    .where('subject', 'in', subjects)
    .execute();
  const bySubject = new Map(stored.map((row) => [row.subject, row]));

  const rows = additions.map((addition) => {
    const before = bySubject.get(addition.subject);
    const counts: Counts = before ? readCounts(kind, before, now) : new Map();
    for (const [key, count] of readCounts(kind, addition, now)) raise(counts, key, count);
    trim(counts, MAX_KEYS[kind]);
    const merged = {
      counts: writeCounts(counts),
      counted_at: now,
      rank: rankOf(greatestWeight(counts), now),
    };
    return { ...addition, ...merged, catalog, kind, step: state.step + 1 };
  });
  await db
    .insertInto('learnt_counts')
    .values(rows)
    .onConflict((conflict) =>
      conflict.columns(['kind', 'catalog', 'subject']).doUpdateSet(({ ref }) => ({
        counts: ref('excluded.counts'),
        counted_at: ref('excluded.counted_at'),
        rank: ref('excluded.rank'),
        step: ref('excluded.step'),
      })),
    )
    .execute();
  await saveState(db, { ...state, events: state.events + batch.events });
}

/** Returns whether any row was removed. */
async function removeFaintest(db: Queries): Promise<boolean> {
  let hasRemovals = false;
  for (const kind of KINDS) {
    const ofKind = db.selectFrom('learnt_counts').where('kind', '=', kind);
    const { size } = await ofKind.select(sql<number>`count(*)`.as('size')).executeTakeFirstOrThrow();
    if (size <= MAX_SUBJECTS) continue;
    const faintest = ofKind
      .select(['catalog', 'subject'])
      .orderBy('rank')
      .limit(size - MAX_SUBJECTS * SHARE_KEPT)
      .$asTuple('catalog', 'subject');
    await db
      .deleteFrom('learnt_counts')
      .where('kind', '=', kind)
      .where(({ eb, refTuple }) => eb(refTuple('catalog', 'subject'), 'in', faintest))
      .execute();
    hasRemovals = true;
  }
  return hasRemovals;
}

/** Safe to run in several processes at once, and to interrupt: a batch is merged in the transaction that removes it. */
export async function takeStep(database: Database): Promise<void> {
  for (const { id } of await database.read.selectFrom('learning_batches').select('id').execute()) {
    await database.write((db) => mergeBatch(db, id));
    await yieldToRequests();
  }
  await database.write(async (db) => {
    const state = await readState(db);
    await saveState(db, { ...state, step: state.step + 1, stepped_at: Date.now() });
    db.announce(steps, { hasRemovals: await removeFaintest(db) });
  });
}

export async function isStepDue(db: Queries, everyMs: number): Promise<boolean> {
  const { events, stepped_at } = await readState(db);
  const { batches, waiting } = await db
    .selectFrom('learning_batches')
    .select([sql<number>`count(*)`.as('batches'), sql<number>`coalesce(sum(events), 0)`.as('waiting')])
    .executeTakeFirstOrThrow();
  const pause = Date.now() - stepped_at;
  if (batches === 0) return events > 0 && pause >= LONGEST_PAUSE_MS;
  return pause >= everyMs || waiting >= events * EARLY_SHARE;
}
