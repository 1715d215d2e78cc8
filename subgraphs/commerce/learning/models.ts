import { setImmediate as yieldToRequests } from 'node:timers/promises';
import type { Database } from '../../../shared/database/database.js';
import type { Queries } from '../../../shared/database/tables.js';
import { Model } from './model.js';
import { type CountsRow, readState, steps } from './tables.js';

const PAGE_SIZE = 5000;
const NOTHING_LEARNT = new Model();

/** By keyset pagination, so that no one read holds up the event loop. */
async function readAllRows(db: Queries): Promise<CountsRow[]> {
  const rows: CountsRow[] = [];
  const ordered = db
    .selectFrom('learnt_counts')
    .selectAll()
    .orderBy('kind')
    .orderBy('catalog')
    .orderBy('subject');
  for (;;) {
    const last = rows.at(-1);
    const rest = last
      ? ordered.where(({ eb, refTuple, tuple }) =>
          eb(refTuple('kind', 'catalog', 'subject'), '>', tuple(last.kind, last.catalog, last.subject)),
        )
      : ordered;
    const page = await rest.limit(PAGE_SIZE).execute();
    rows.push(...page);
    if (page.length < PAGE_SIZE) return rows;
    await yieldToRequests();
  }
}

/** The model of every catalog, kept up to date in memory. */
export class Models {
  #byCatalog = new Map<string, Model>();
  #step = 0;

  of(catalog: string): Model {
    return this.#byCatalog.get(catalog) ?? NOTHING_LEARNT;
  }

  follow(database: Database): Promise<void> {
    return database.follow(steps, {
      load: () => this.#read(database.read, 'all'),
      apply: (taken) => this.#read(database.read, taken.some((it) => it.hasRemovals) ? 'all' : 'changed'),
    });
  }

  /** Reads first, and then changes the models at once, so that no search sees half a step. */
  async #read(db: Queries, which: 'all' | 'changed'): Promise<void> {
    const { step, stepped_at } = await readState(db);
    const rows =
      which === 'all'
        ? await readAllRows(db)
        : await db.selectFrom('learnt_counts').selectAll().where('step', '>', this.#step).execute();
    if (which === 'all') this.#byCatalog = new Map();
    for (const row of rows) {
      if (!this.#byCatalog.has(row.catalog)) this.#byCatalog.set(row.catalog, new Model());
      this.#byCatalog.get(row.catalog)?.set(row);
    }
    for (const model of this.#byCatalog.values()) model.advanceTo(stepped_at);
    this.#step = step;
  }
}
