import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Picture } from '../ui/picture';
import { choicesOf, type Line } from './order';

/** What it takes to pick a line from the shelf. */
export function LineSummary({ line }: { line: Line }): ReactNode {
  return (
    <Group gap="xs" wrap="nowrap" miw={0}>
      <Picture source={line.imageUrl} size={44} />
      <div style={{ overflowWrap: 'anywhere' }}>
        <Text size="sm" fw={600}>
          {line.name}
        </Text>
        <Text size="sm">{choicesOf(line)}</Text>
        <Text size="xs" c="dimmed">
          SKU {line.sku}
        </Text>
      </div>
    </Group>
  );
}
