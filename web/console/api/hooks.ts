import {
  keepPreviousData,
  QueryClient,
  type UseMutationResult,
  type UseQueryResult,
  useQuery as useCachedQuery,
  useMutation as useTrackedMutation,
} from '@tanstack/react-query';
import type { Operation } from '../../operation';
import { onKeyChange } from './admin-key';
import { isConflict, request } from './request';

// The server may be on this machine, so requests are sent even when the browser reports being offline.
export const queryClient = new QueryClient({
  defaultOptions: { queries: { retry: false, networkMode: 'always' }, mutations: { networkMode: 'always' } },
});
onKeyChange(() => queryClient.clear());

/** After a save. Answers that no page shows are dropped, since they would be shown again while they reload. */
export function refreshQueries(): Promise<void> {
  queryClient.removeQueries({ type: 'inactive' });
  return queryClient.invalidateQueries();
}

interface QueryOptions {
  readonly enabled?: boolean;
  /** Polls at this interval. */
  readonly pollMs?: number;
  /** Shows the last answer while new variables load, as a list that is being filtered should. */
  readonly keepPrevious?: boolean;
}

export function useQuery<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  { enabled = true, pollMs, keepPrevious }: QueryOptions = {},
): UseQueryResult<Result> {
  return useCachedQuery<Result>({
    queryKey: [operation.text, variables],
    queryFn: () => request(operation, variables),
    enabled,
    refetchInterval: pollMs,
    placeholderData: keepPrevious ? keepPreviousData : undefined,
  });
}

/** A mutation resolves once every query on the page has been refetched, so nothing shown is stale. */
export function useMutation<Result, Variables>(
  operation: Operation<Result, Variables>,
): UseMutationResult<Result, Error, Variables> {
  return useTrackedMutation({
    mutationFn: (variables: Variables) => request(operation, variables),
    onSuccess: refreshQueries,
    // A conflict means that someone else has changed what the page shows.
    onError: (error) => isConflict(error) && refreshQueries(),
  });
}
