import { Button, Group, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';

const DAY_MS = 86_400_000;
const PRESETS = [7, 30, 90];

export type Range = Readonly<Record<'from' | 'to', string>>;

function lastDays(count: number): Range {
  const daysAgo = (days: number) => new Date(Date.now() - days * DAY_MS).toISOString().slice(0, 10);
  return { from: daysAgo(count - 1), to: daysAgo(0) };
}

/** The range lives in the URL, so that it can be reloaded and sent to a colleague. */
export function useRange(): [Range, (range: Range) => void] {
  const [params, setParams] = useSearchParams();
  const usual = lastDays(30);
  const range = { from: params.get('from') ?? usual.from, to: params.get('to') ?? usual.to };
  return [range, (next) => setParams(next, { replace: true })];
}

export function DateRange({
  range,
  onChange,
}: {
  range: Range;
  onChange: (range: Range) => void;
}): ReactNode {
  const input = (end: keyof Range, label: string) => (
    <TextInput
      type="date"
      label={label}
      max="9999-12-31"
      value={range[end]}
      onChange={(event) => onChange({ ...range, [end]: event.currentTarget.value })}
    />
  );
  return (
    <Group align="flex-end" gap="xs">
      {input('from', 'From')}
      {input('to', 'To')}
      <Button.Group>
        {PRESETS.map((days) => {
          const preset = lastDays(days);
          const isChosen = preset.from === range.from && preset.to === range.to;
          return (
            <Button
              key={days}
              variant={isChosen ? 'filled' : 'default'}
              aria-pressed={isChosen}
              onClick={() => onChange(preset)}
            >
              {days} days
            </Button>
          );
        })}
      </Button.Group>
    </Group>
  );
}
