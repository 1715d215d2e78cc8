import { createMutex } from '../../../shared/async/mutex.js';
import type { Database } from '../../../shared/database/database.js';
import type { Platform } from '../../../shared/platform.js';
import type { Tally } from '../../../shared/service.js';
import { mayStore, tidyText } from '../learning/search-text.js';
import { type SearchObservation, searchObservation } from './observation.js';
import {
  ALL_TEXTS,
  addSearchDays,
  dayOf,
  FIGURES,
  type Figures,
  NO_FIGURES,
  type SearchDay,
  trimSearchDays,
} from './search-days.js';

const FLUSH_MS = 5000;
const TRIM_MS = 3_600_000;
const MAX_ROWS_HELD = 20_000;
const MAX_ROWS_WRITTEN = 2000;

interface CountedEvent {
  readonly type: 'click' | 'cart';
  readonly query?: string | null;
  readonly position?: number | null;
}

const importanceOf = ({ text, searches, clicks }: SearchDay): number =>
  text === ALL_TEXTS ? Number.MAX_SAFE_INTEGER : searches + clicks;

/** Counts searches and their clicks in memory, and adds them to the stored days together. Under a flood, rare texts count only in the totals. */
export class SearchCounter {
  readonly #database: Database;
  readonly #exclusively = createMutex();
  readonly #rows = new Map<string, SearchDay>();

  constructor(database: Database) {
    this.#database = database;
  }

  addSearch({ channel, text, isEmpty, isRelaxed, correction }: SearchObservation, count = 1): void {
    const figures = {
      searches: count,
      without_results: isEmpty ? count : 0,
      corrected: correction === undefined ? 0 : count,
      relaxed: isRelaxed ? count : 0,
    };
    this.#add(channel, text, figures, correction);
  }

  /** Takes what the gateway has served, from its cache too. */
  addObserved(tallies: readonly Tally[]): void {
    for (const { observation, count } of tallies) {
      const { data: search } = searchObservation.safeParse(observation);
      if (search) this.addSearch(search, count);
    }
  }

  addEvent(channel: string, { type, query, position }: CountedEvent): void {
    const text = tidyText(query ?? '');
    if (text === '' || text === '*') return;
    const click = { clicks: 1, positioned_clicks: position ? 1 : 0, position_sum: position ?? 0 };
    this.#add(channel, mayStore(text) ? text : undefined, type === 'click' ? click : { carts: 1 });
  }

  /** What a failed write held is kept for the next. */
  flush(): Promise<void> {
    return this.#exclusively(async () => {
      if (this.#rows.size === 0) return;
      const rows = [...this.#rows.values()]
        .sort((a, b) => importanceOf(b) - importanceOf(a))
        .slice(0, MAX_ROWS_WRITTEN);
      this.#rows.clear();
      try {
        await this.#database.write((db) => addSearchDays(db, rows));
      } catch (error) {
        for (const row of rows) this.#addTo(row.day, row.channel, row.text, row, row.correction);
        throw error;
      }
    });
  }

  #add(channel: string, text: string | undefined, figures: Partial<Figures>, correction?: string): void {
    const day = dayOf(Date.now());
    this.#addTo(day, channel, ALL_TEXTS, figures);
    if (text) this.#addTo(day, channel, text, figures, correction);
  }

  #addTo(day: string, channel: string, text: string, figures: Partial<Figures>, correction?: string): void {
    const key = `${day}\n${channel}\n${text}`;
    let row = this.#rows.get(key);
    if (!row) {
      if (text !== ALL_TEXTS && this.#rows.size >= MAX_ROWS_HELD) return;
      row = { day, channel, text, correction: '', ...NO_FIGURES };
      this.#rows.set(key, row);
    }
    for (const name of FIGURES) row[name] += figures[name] ?? 0;
    if (correction) row.correction = correction;
  }
}

export function startSearchCounter({ database, log, schedule, onClose }: Platform): SearchCounter {
  const counter = new SearchCounter(database);
  onClose(() =>
    counter.flush().catch((err) => log.error({ err }, 'Could not save the last counts of searches')),
  );
  schedule({ name: 'save the counts of searches', everyMs: FLUSH_MS, run: () => counter.flush() });
  schedule({
    name: 'trim the counts of searches',
    everyMs: TRIM_MS,
    run: () => database.write(trimSearchDays),
  });
  return counter;
}
