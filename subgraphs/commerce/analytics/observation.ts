import { z } from 'zod';
import type { Scope } from '../../../shared/channels/scope.js';
import type { SearchQuery } from '../../../shared/search/query.js';
import type { Answer } from '../../../shared/search/search.js';
import { mayStore, tidyText } from '../learning/search-text.js';

/** What is counted of one search. It is kept with a cached answer, and so holds nothing of the shopper or the time. */
export const searchObservation = z.object({
  channel: z.string(),
  /** Absent when it looks like personal data. */
  text: z.string().optional(),
  isEmpty: z.boolean(),
  isRelaxed: z.boolean(),
  /** Empty when the text is absent. */
  correction: z.string().optional(),
});

export type SearchObservation = z.infer<typeof searchObservation>;

/** Undefined for what is not a shopper's search: a later page, a preview, or a page without words. */
export function observationOf(
  { channel, previewAt }: Scope,
  { text: typed, offset, filters, path }: SearchQuery,
  { results, correction, isRelaxed }: Answer,
): SearchObservation | undefined {
  const text = tidyText(typed);
  if (text === '' || text === '*' || offset || previewAt !== undefined) return undefined;
  const isStored = mayStore(text, results.total > 0 && !correction && !isRelaxed);
  return {
    channel,
    text: isStored ? text : undefined,
    // With filters, it may be they that left nothing.
    isEmpty:
      results.total === 0 &&
      (!(filters?.length || path?.length) || results.selection.matches.ordinals.length === 0),
    isRelaxed,
    correction: correction && (isStored ? tidyText(correction.text) : ''),
  };
}
