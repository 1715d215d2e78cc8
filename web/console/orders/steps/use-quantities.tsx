import { Group, Stack, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { LineSummary } from '../line-summary';
import { type Line, type LineQuantity, labelOf, type Order } from '../order';

/** Asks for a number of each line's units, up to what is `left` of it. */
export function useQuantities(
  order: Order,
  left: (line: Line) => number,
  start: 'all' | 'none',
): { lines: LineQuantity[]; inputs: ReactNode } {
  const [offered] = useState(() => order.lines.filter((line) => left(line) > 0));
  const [typed, setTyped] = useState(
    () => new Map(offered.map((line) => [line.id, start === 'all' ? String(left(line)) : '0'])),
  );
  return {
    lines: [...typed]
      .map(([lineId, text]) => ({ lineId, quantity: Math.trunc(Number(text)) }))
      .filter(({ quantity }) => quantity > 0),
    inputs: (
      <Stack gap="xs">
        {offered.map((line) => (
          <Group key={line.id} justify="space-between" wrap="nowrap">
            <LineSummary line={line} />
            <Group gap={6} wrap="nowrap" flex="none">
              <TextInput
                type="number"
                w={64}
                min={0}
                max={left(line)}
                aria-label={`Quantity of ${labelOf(line)}`}
                value={typed.get(line.id)}
                onChange={(event) => setTyped(new Map(typed).set(line.id, event.currentTarget.value))}
              />
              <Text size="sm" c="dimmed">
                of {left(line)}
              </Text>
            </Group>
          </Group>
        ))}
      </Stack>
    ),
  };
}
