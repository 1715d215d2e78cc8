import type { Scope } from '../../../shared/channels/scope.js';
import type { SearchQuery } from '../../../shared/search/query.js';

export interface QueryCount {
  readonly text: string;
  readonly count: number;
}

const KEPT_TEXTS = 1000;
const MAX_LENGTH = 100;
const MAIL_ADDRESS = /\S@\S/;
/** A phone or card number, unless it finds a product, as a barcode does. */
const LONG_NUMBER = /(?:\d[\s().-]*){9}/;

/** Counts texts in bounded memory. When it is full the rarer half goes, of equals the longest unused first. */
class TopCounter {
  #counts = new Map<string, number>();

  add(text: string): void {
    const count = (this.#counts.get(text) ?? 0) + 1;
    this.#counts.delete(text);
    this.#counts.set(text, count);
    if (this.#counts.size < KEPT_TEXTS * 2) return;
    this.#counts = new Map([...this.#counts].sort((a, b) => a[1] - b[1]).slice(-KEPT_TEXTS));
  }

  top(limit: number): QueryCount[] {
    return Array.from(this.#counts, ([text, count]) => ({ text, count }))
      .sort((a, b) => b.count - a.count || (a.text < b.text ? -1 : 1))
      .slice(0, limit);
  }
}

/** What shoppers search for. It keeps texts and counts, and nothing about who searched or when. */
export class QueryCounts {
  readonly since = Date.now();
  readonly all = new TopCounter();
  readonly withoutResults = new TopCounter();
  total = 0;

  add({ previewAt }: Scope, { text: typed, offset, filters, path }: SearchQuery, found: number): void {
    const text = typed.trim().replace(/\s+/g, ' ').toLowerCase();
    if (text === '' || text === '*' || offset || previewAt !== undefined) return;
    this.total++;
    if (text.length > MAX_LENGTH || MAIL_ADDRESS.test(text) || (found === 0 && LONG_NUMBER.test(text)))
      return;
    this.all.add(text);
    if (found === 0 && !filters?.length && !path?.length) this.withoutResults.add(text);
  }
}
