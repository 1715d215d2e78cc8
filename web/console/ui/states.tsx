import { Alert, Button, Center, Loader, Stack, Text, VisuallyHidden } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import { CircleAlert, Inbox } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatTime } from './format';

export function Loading(): ReactNode {
  return (
    <Center role="status" py="xl" data-loading>
      <Loader size="sm" />
      <VisuallyHidden>Loading</VisuallyHidden>
    </Center>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <Stack align="center" gap={6} py="xl" px="md" ta="center">
      <Inbox size={28} strokeWidth={1.5} color="var(--mantine-color-dimmed)" />
      <Text fw={600}>{title}</Text>
      <Text component="div" size="sm" c="dimmed" maw={440}>
        {children}
      </Text>
    </Stack>
  );
}

interface FailureProps {
  readonly error: Error | null;
  readonly retry?: () => void;
  /** What follows from it. */
  readonly children?: ReactNode;
}

/** Shows nothing without an error, so a mutation's `error` can be passed as it is. */
export function Failure({ error, retry, children }: FailureProps): ReactNode {
  if (!error) return null;
  return (
    <Alert color="red" icon={<CircleAlert />}>
      <Text size="sm">{error.message}</Text>
      {children && <Text size="sm">{children}</Text>}
      {retry && (
        <Button variant="default" size="xs" mt="xs" onClick={() => retry()}>
          Try again
        </Button>
      )}
    </Alert>
  );
}

interface LoadedProps<Result> {
  readonly query: UseQueryResult<Result>;
  readonly children: (data: Result) => ReactNode;
}

/**
 * A query's answer, or its loading or error state. While a refresh is slow or has failed, the last answer
 * stays with any form in it, and is marked as old.
 */
export function Loaded<Result>({ query, children }: LoadedProps<Result>): ReactNode {
  if (query.isPending) return <Loading />;
  const hasData = query.data !== undefined;
  const staleness = query.isFetching ? 'updating' : query.error ? 'failed' : undefined;
  return (
    <>
      <Failure error={query.error} retry={query.refetch}>
        {hasData && `What you see below is from ${formatTime(query.dataUpdatedAt)}, and may be out of date.`}
      </Failure>
      <div className="loaded" data-stale={staleness}>
        {query.data !== undefined && children(query.data)}
      </div>
    </>
  );
}
