import { ActionIcon, Box, Button, Group, Stack } from '@mantine/core';
import { Plus, X } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { useRows } from './use-rows';

const LABEL_HEIGHT = 25;

interface RowsInputProps<Row> {
  /** What one row is, in lower case: `mount`. */
  readonly noun: string;
  readonly initial: readonly Row[];
  readonly blank: Row;
  readonly keepsOne?: boolean;
  onChange(rows: Row[]): void;
  children(row: Row, change: (row: Row) => void, others: Row[]): ReactNode;
}

/** A list that grows and shrinks. */
export function RowsInput<Row>(props: RowsInputProps<Row>): ReactNode {
  const { noun, initial, blank, keepsOne, onChange, children } = props;
  const { rows, update, add } = useRows(initial, onChange);
  const addButton = useRef<HTMLButtonElement>(null);

  return (
    <Stack gap="xs">
      {rows.map(({ row, key }, index) => {
        const others = rows.filter((it) => it.key !== key);
        const change = (changed: Row) =>
          update(rows.map((it) => (it.key === key ? { row: changed, key } : it)));
        return (
          <Group
            key={key}
            role="group"
            aria-label={`${noun} ${index + 1}`}
            gap="xs"
            wrap="nowrap"
            align="start"
          >
            <Box flex={1} miw={0}>
              {children(
                row,
                change,
                others.map((it) => it.row),
              )}
            </Box>
            <ActionIcon
              variant="subtle"
              color="gray"
              size="input-sm"
              mt={LABEL_HEIGHT}
              display={keepsOne && rows.length === 1 ? 'none' : undefined}
              aria-label={`Remove ${noun} ${index + 1}`}
              onClick={() => {
                update(others);
                addButton.current?.focus();
              }}
            >
              <X size={16} />
            </ActionIcon>
          </Group>
        );
      })}
      <Box>
        <Button
          ref={addButton}
          variant="subtle"
          size="compact-sm"
          leftSection={<Plus size={14} />}
          onClick={() => add(blank)}
        >
          Add {noun}
        </Button>
      </Box>
    </Stack>
  );
}
