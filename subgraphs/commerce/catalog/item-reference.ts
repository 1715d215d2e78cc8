import { checkLimit, pageOf, SEARCH_LIMITS } from '../../../shared/search/limits.js';

const SEPARATOR = '___';

/** What the storefront client writes for a half that it does not have. */
export const isMissing = (half: string): boolean => ['', 'null', 'undefined'].includes(half);

/** The ways to cut `id___code` in two. There are several when an id has underscores of its own. */
export function halvesOf(reference: string): [id: string, code: string][] {
  const halves: [string, string][] = [[reference, '']];
  for (
    let at = reference.indexOf(SEPARATOR);
    at >= 0 && halves.length < 10;
    at = reference.indexOf(SEPARATOR, at + 1)
  ) {
    halves.push([reference.slice(0, at), reference.slice(at + SEPARATOR.length)]);
  }
  return halves;
}

/** The storefront sends no limit with a list of references, and expects them all. */
export function pageOfReferences(
  references: readonly string[],
  { offset, limit }: { readonly offset?: number | null; readonly limit?: number | null },
): { offset: number; limit: number } {
  checkLimit('ids', references.length, 'ids');
  return pageOf(offset, limit ?? Math.min(SEARCH_LIMITS.pageSize, Math.max(20, references.length)));
}
