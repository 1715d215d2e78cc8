import { useSearchParams } from 'wouter';
import type { SearchPreviewInput } from './generated/workbench';

export const PAGE_SIZE = 24;

/** In the campaign menu. No campaign can have this name, since a name starts with a letter or a digit. */
export const NO_CAMPAIGN = '-';

const FILTER_PREFIX = 'f.';

type Setting = 'q' | 'category' | 'channel' | 'campaign' | 'at' | 'sort' | 'page';

export interface SearchState {
  readonly input: SearchPreviewInput;
  readonly page: number;
  get(setting: Setting): string;
  /** Any change but that of the page goes back to the first page. */
  set(settings: Partial<Record<Setting, string>>): void;
  filter(facet: string, values: readonly string[]): void;
  clearFilters(): void;
}

/** `at` is a time on the reader's own clock, as the date field gives it. */
function instantOf(at: string): string | undefined {
  const time = new Date(at);
  return Number.isNaN(time.getTime()) ? undefined : time.toISOString();
}

/** The search lives in the URL, so that it can be reloaded and sent to a colleague. */
export function useSearchState(): SearchState {
  const [params, setParams] = useSearchParams();
  const get = (setting: Setting): string => params.get(setting) ?? '';
  const page = Math.max(1, Number.parseInt(get('page'), 10) || 1);
  const filterKeys = [...new Set(params.keys())].filter((key) => key.startsWith(FILTER_PREFIX));

  function replace(entries: readonly (readonly [key: string, values: readonly string[]])[]): void {
    const next = new URLSearchParams(location.search);
    next.delete('page');
    for (const [key, values] of entries) {
      next.delete(key);
      for (const value of values) if (value) next.append(key, value);
    }
    setParams(next, { replace: true });
  }

  return {
    input: {
      text: get('q').trim(),
      category: get('category'),
      channel: get('channel'),
      campaign: get('campaign') === NO_CAMPAIGN ? null : get('campaign') || undefined,
      at: instantOf(get('at')),
      sortFields: get('sort'),
      filters: filterKeys.map((key) => ({ id: key.slice(FILTER_PREFIX.length), values: params.getAll(key) })),
      offset: (page - 1) * PAGE_SIZE,
      limit: PAGE_SIZE,
    },
    page,
    get,
    set: (settings) => replace(Object.entries(settings).map(([key, value]) => [key, [value]])),
    filter: (facet, values) => replace([[FILTER_PREFIX + facet, values]]),
    clearFilters: () => replace(filterKeys.map((key) => [key, []])),
  };
}
