import { Text, Timeline } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatTime } from './format';

interface Entry {
  readonly event: string;
  readonly at: string;
  readonly by: string | null;
  readonly detail: string | null;
}

/** `payment.partly_refunded` reads `Payment partly refunded`. */
const titleOf = (event: string): string =>
  event.charAt(0).toUpperCase() + event.slice(1).replace(/[._]/g, ' ');

/** Who did what, and when. */
export function HistoryList({ entries }: { entries: readonly Entry[] }): ReactNode {
  return (
    <Timeline active={entries.length} bulletSize={12} lineWidth={2}>
      {entries.map(({ event, at, by, detail }) => (
        <Timeline.Item key={`${at} ${event} ${detail}`} title={titleOf(event)} fz="sm">
          {detail && (
            <Text size="sm" style={{ whiteSpace: 'pre-line', overflowWrap: 'anywhere' }}>
              {detail}
            </Text>
          )}
          <Text size="xs" c="dimmed">
            {by ? `${formatTime(at)}, by ${by}` : formatTime(at)}
          </Text>
        </Timeline.Item>
      ))}
    </Timeline>
  );
}
