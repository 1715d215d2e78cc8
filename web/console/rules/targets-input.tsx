import { ActionIcon, Autocomplete, Box, Button, Group, Paper, Stack } from '@mantine/core';
import { ArrowDown, ArrowUp, Plus, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { AttributeInput, ChoicesInput } from '../entries/choice-inputs';
import { PairsInput } from '../entries/pairs-input';
import { useEntryIds } from '../entries/use-entries';
import { useRows } from '../entries/use-rows';
import { type FieldProps, listOf, type OneOrMore, writeList } from '../entries/written';
import { MatchCount } from './match-count';
import { ProductAdder, ProductName } from './product-inputs';
import type { Condition, Target } from './written-rule';

const SHOWN_AT_FIRST = 20;

function ConditionInput(field: FieldProps<Condition>): ReactNode {
  return (
    <PairsInput<OneOrMore>
      keepsOne
      noun="attribute"
      keyLabel="Attribute"
      keyExample="brand"
      keyInput={AttributeInput}
      blank={[]}
      {...field}
    >
      {({ value, onChange }, attribute) => (
        <ChoicesInput
          source={{ kind: 'VALUE', attribute }}
          label="Is one of"
          placeholder={listOf(value).length > 0 ? undefined : 'Acme, or [20 TO 30]'}
          value={listOf(value)}
          onChange={(values) => onChange(writeList(values) ?? [])}
        />
      )}
    </PairsInput>
  );
}

function GroupInput(field: FieldProps<string>): ReactNode {
  return <Autocomplete required label="Product group" data={useEntryIds('productGroups')} {...field} />;
}

function TargetInput({ value, onChange }: FieldProps<Target>): ReactNode {
  if (typeof value === 'string') return <ProductName id={value} />;
  if (value.where) {
    return <ConditionInput value={value.where} onChange={(where) => onChange({ ...value, where })} />;
  }
  return <GroupInput value={value.group ?? ''} onChange={(group) => onChange({ ...value, group })} />;
}

interface TargetsInputProps extends FieldProps<Target[]> {
  readonly isOrdered?: boolean;
  /** `products` are ids and conditions, but no groups. */
  readonly takes?: 'ids' | 'products' | 'anything';
}

/** The products that an operation acts on: by name, by their attributes or by group. */
export function TargetsInput({
  value,
  onChange,
  isOrdered,
  takes = 'anything',
}: TargetsInputProps): ReactNode {
  const { rows, update, add: addRow } = useRows(value, onChange);
  const [showsAll, setShowsAll] = useState(false);
  const hasGroups = useEntryIds('productGroups').length > 0;

  function add(target: Target): void {
    if (!rows.some(({ row }) => row === target)) addRow(target);
    setShowsAll(true);
  }

  const shown = showsAll ? rows : rows.slice(0, SHOWN_AT_FIRST);
  return (
    <Stack gap="xs">
      {shown.map((keyed, index) => {
        const { row: target, key } = keyed;
        const others = rows.toSpliced(index, 1);
        const name = typeof target === 'string' ? target : `item ${index + 1}`;
        const button = (label: string, icon: ReactNode, next: typeof rows) => (
          <ActionIcon variant="subtle" color="gray" aria-label={label} onClick={() => update(next)}>
            {icon}
          </ActionIcon>
        );
        return (
          <Paper key={key} withBorder p="xs">
            <Group gap={4} wrap="nowrap" align={typeof target === 'string' ? 'center' : 'start'}>
              <Box flex={1} miw={0}>
                <TargetInput value={target} onChange={(row) => update(rows.with(index, { row, key }))} />
              </Box>
              {isOrdered && rows.length > 1 && (
                <>
                  {button(
                    `Move ${name} up`,
                    <ArrowUp size={16} />,
                    others.toSpliced(Math.max(index - 1, 0), 0, keyed),
                  )}
                  {button(
                    `Move ${name} down`,
                    <ArrowDown size={16} />,
                    others.toSpliced(index + 1, 0, keyed),
                  )}
                </>
              )}
              {button(`Remove ${name}`, <X size={16} />, others)}
            </Group>
          </Paper>
        );
      })}
      {shown.length < rows.length && (
        <Button variant="default" size="xs" onClick={() => setShowsAll(true)}>
          Show all {rows.length}
        </Button>
      )}
      <MatchCount targets={rows.map(({ row }) => row)} />
      <ProductAdder onAdd={add} />
      {takes !== 'ids' && (
        <Group gap="xs">
          <Button
            variant="subtle"
            size="compact-sm"
            leftSection={<Plus size={14} />}
            onClick={() => add({ where: { '': [] } })}
          >
            Add products by attribute
          </Button>
          {takes === 'anything' && hasGroups && (
            <Button
              variant="subtle"
              size="compact-sm"
              leftSection={<Plus size={14} />}
              onClick={() => add({ group: '' })}
            >
              Add a product group
            </Button>
          )}
        </Group>
      )}
    </Stack>
  );
}
