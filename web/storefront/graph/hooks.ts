import { keepPreviousData, MutationCache, QueryClient, useQuery } from '@tanstack/react-query';
import type { Operation } from '../../operation';
import { request } from './request';

export const cache: QueryClient = new QueryClient({
  defaultOptions: { queries: { retry: false, networkMode: 'always' }, mutations: { networkMode: 'always' } },
  // Any change may touch the cart, the stock or the prices, so what is on the page is read again.
  mutationCache: new MutationCache({
    onSettled: () => cache.invalidateQueries({ predicate: ({ meta }) => !meta?.isSearch }),
  }),
});

const POLL_MS = 2000;
const SEARCH_REUSED_MS = 300_000;

interface Options<Data> {
  readonly enabled?: boolean;
  /** Shows the last answer until the next one arrives. */
  readonly keepPrevious?: boolean;
  /** Analytics count each search that is sent, so coming back to its results or its tab does not send it again. */
  readonly isSearch?: boolean;
  /** Asks again and again while this holds, for news that comes from elsewhere, such as a payment's. */
  pollWhile?(data: Data | undefined): boolean;
}

export function useGraph<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
  { enabled = true, keepPrevious = false, isSearch = false, pollWhile }: Options<NoInfer<Data>> = {},
) {
  return useQuery<Data>({
    queryKey: [operation.text, variables],
    queryFn: () => request(operation, variables),
    enabled,
    refetchInterval: ({ state }) => (pollWhile?.(state.data) ? POLL_MS : false),
    ...(keepPrevious && { placeholderData: keepPreviousData }),
    ...(isSearch && { staleTime: SEARCH_REUSED_MS, refetchOnWindowFocus: false, meta: { isSearch } }),
  });
}
