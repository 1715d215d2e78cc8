import { StoregraphError } from '../errors.js';

export const SEARCH_LIMITS = {
  characters: 500,
  normalizedCharacters: 1000,
  words: 50,
  filters: 50,
  filterValues: 1000,
  filterDepth: 10,
  filterCharacters: 16_000,
  sortKeys: 5,
  facets: 30,
  facetValues: 1000,
  offset: 50_000,
  pageSize: 200,
  groupedHits: 1000,
  ids: 1000,
  examples: 50,
  suggestionGroups: 10,
} as const;

const DEFAULT_PAGE_SIZE = 20;

/** `what` completes "A search takes at most 50 …". */
export function checkLimit(limit: keyof typeof SEARCH_LIMITS, count: number, what: string): void {
  if (count <= SEARCH_LIMITS[limit]) return;
  throw new StoregraphError(
    'BAD_USER_INPUT',
    `A search takes at most ${SEARCH_LIMITS[limit]} ${what}, not ${count}.`,
  );
}

export function checkText(text: string): void {
  checkLimit('characters', text.length, 'characters');
  // One ligature can stand for 18 characters and four words, and each word is looked up.
  checkLimit(
    'normalizedCharacters',
    text.normalize('NFKC').length,
    'characters with its ligatures written out',
  );
  checkLimit('words', text.trim().split(/\s+/).length, 'words');
}

/** A page that is too large is cut down, and one that starts too far in is refused. */
export function pageOf(offset?: number | null, limit?: number | null): { offset: number; limit: number } {
  const page = { offset: offset ?? 0, limit: Math.min(limit ?? DEFAULT_PAGE_SIZE, SEARCH_LIMITS.pageSize) };
  for (const [name, value] of Object.entries(page)) {
    if (value < 0)
      throw new StoregraphError('BAD_USER_INPUT', `The ${name} must be 0 or more, not ${value}.`);
  }
  checkLimit('offset', page.offset, 'as its offset');
  return page;
}
