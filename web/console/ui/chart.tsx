import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';

const HEIGHT = 80;

export const COLORS = {
  strong: 'var(--mantine-color-indigo-7)',
  faint: 'var(--mantine-color-indigo-3)',
  alarm: 'var(--mantine-color-red-7)',
};

export interface Series {
  readonly name: string;
  readonly color: string;
  /** Oldest first. */
  readonly values: readonly number[];
}

interface ChartProps {
  /** Drawn in order, so the smaller comes last. */
  readonly series: readonly Series[];
  readonly format: (value: number) => string;
  /** The labels of the first and the last bar. */
  readonly ends: readonly [string, string];
  readonly whenEmpty: string;
}

/** Bars and not a line, since an interval without requests has no latency or rate to join up. */
export function Chart({ series, format, ends, whenEmpty }: ChartProps): ReactNode {
  const peak = Math.max(0, ...series.flatMap(({ values }) => values));
  const width = series[0]?.values.length ?? 1;
  const bars = (values: readonly number[]): string =>
    values
      .map((value, x) =>
        value > 0 ? `M${x + 0.1} ${HEIGHT}v${-Math.max(1, (value / peak) * HEIGHT)}h.8V${HEIGHT}z` : '',
      )
      .join('');
  const summary = series
    .map(({ name, values }) => `${name}: at most ${format(Math.max(0, ...values))}`)
    .join('. ');

  return (
    <div>
      <Group justify="space-between" gap="xs" mb={4}>
        <Text size="xs" c="dimmed">
          {peak > 0 ? format(peak) : whenEmpty}
        </Text>
        <Group gap="sm">
          {series.map(({ name, color }) => (
            <Text key={name} size="xs" c="dimmed">
              <svg width={8} height={8} aria-hidden="true">
                <rect width={8} height={8} rx={2} fill={color} />
              </svg>{' '}
              {name}
            </Text>
          ))}
        </Group>
      </Group>
      <svg
        role="img"
        aria-label={summary}
        viewBox={`0 0 ${width} ${HEIGHT}`}
        preserveAspectRatio="none"
        width="100%"
        height={HEIGHT}
        display="block"
      >
        <path
          d={`M0 .5h${width}M0 ${HEIGHT / 2}h${width}M0 ${HEIGHT - 0.5}h${width}`}
          stroke="var(--mantine-color-gray-2)"
        />
        {series.map(({ name, color, values }) => (
          <path key={name} d={bars(values)} fill={color} />
        ))}
      </svg>
      <Group justify="space-between" mt={4} c="dimmed" fz="xs">
        <span>{ends[0]}</span>
        <span>{ends[1]}</span>
      </Group>
    </div>
  );
}
