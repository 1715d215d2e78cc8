import { LRUCache } from 'lru-cache';
import { cacheSize, lruBounds } from '../../../shared/config/cache-size.js';
import { defineSection } from '../../../shared/config/section.js';
import type { SearchIndex } from '../../../shared/search/indexing/search-index.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { serialOf } from '../catalog/serial.js';
import type { LearntMatch } from './learnt-ranking.js';

export const matchCacheSettings = defineSection('matchCache', cacheSize("texts' matches", 16));

/** The typed arrays' own objects, a correction, and the LRU's bookkeeping. */
const ENTRY_OVERHEAD_BYTES = 1500;

function sizeOf({ matches, learnt }: LearntMatch, key: string): number {
  const { ordinals, weights } = learnt?.byText ?? {};
  const arrays = new Set([matches.ordinals, matches.weights, ordinals, weights]);
  let size = key.length + ENTRY_OVERHEAD_BYTES;
  for (const array of arrays) size += array?.byteLength ?? 0;
  return size;
}

/**
 * Keeps what a text matches, with its scores. A shopper's next page, sort or filter has the same text, and so has
 * every visit to a category. Nothing that comes after the match may change it in place.
 */
class MatchCache {
  readonly #entries: LRUCache<string, LearntMatch>;
  readonly #commits = new WeakMap<SearchIndex, number>();

  constructor(megabytes: number) {
    this.#entries = new LRUCache({ ...lruBounds(megabytes, 1 / 8), sizeCalculation: sizeOf });
  }

  get({ target, learnt }: CatalogView, inputs: readonly unknown[], match: () => LearntMatch): LearntMatch {
    const { index, view, locale, synonyms } = target;
    // One changed product can change every score, through the frequencies of its words.
    if (index.commits !== (this.#commits.get(index) ?? index.commits)) this.#entries.clear();
    this.#commits.set(index, index.commits);

    const sources = [serialOf(index), synonyms && serialOf(synonyms), serialOf(learnt), learnt.revision];
    const key = JSON.stringify([sources, view, locale, inputs]);
    const known = this.#entries.get(key);
    if (known) return known;
    const found = match();
    this.#entries.set(key, found);
    return found;
  }
}

/** By the value of the setting, so that a changed one starts afresh. */
const caches = new WeakMap<object, MatchCache>();

/** `inputs` must name all that `match` reads besides the catalog view. */
export function cachedMatch(
  catalogView: CatalogView,
  inputs: readonly unknown[],
  match: () => LearntMatch,
): LearntMatch {
  const settings = catalogView.config.get(matchCacheSettings);
  if (!settings) return match();
  const cache = caches.get(settings) ?? new MatchCache(settings.megabytes);
  caches.set(settings, cache);
  return cache.get(catalogView, inputs, match);
}
