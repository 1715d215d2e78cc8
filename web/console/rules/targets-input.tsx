import { ActionIcon, Autocomplete, Box, Button, Group, Paper, Stack } from '@mantine/core';
import { ArrowDown, ArrowUp, Plus, X } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { AttributeInput, ChoicesInput } from '../entries/choice-inputs';
import { PairsInput } from '../entries/pairs-input';
import { useEntryIds } from '../entries/use-entries';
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
  const [rows, setRows] = useState(() => value.map((target, key) => ({ target, key })));
  const [showsAll, setShowsAll] = useState(false);
  const nextKey = useRef(value.length);
  const hasGroups = useEntryIds('productGroups').length > 0;

  function update(next: typeof rows): void {
    setRows(next);
    onChange(next.map(({ target }) => target));
  }

  function add(target: Target): void {
    if (!rows.some((it) => it.target === target)) update([...rows, { target, key: nextKey.current++ }]);
    setShowsAll(true);
  }

  const shown = showsAll ? rows : rows.slice(0, SHOWN_AT_FIRST);
  return (
    <Stack gap="xs">
      {shown.map((row, index) => {
        const others = rows.toSpliced(index, 1);
        const name = typeof row.target === 'string' ? row.target : `item ${index + 1}`;
        const button = (label: string, icon: ReactNode, next: typeof rows) => (
          <ActionIcon variant="subtle" color="gray" aria-label={label} onClick={() => update(next)}>
            {icon}
          </ActionIcon>
        );
        return (
          <Paper key={row.key} withBorder p="xs">
            <Group gap={4} wrap="nowrap" align={typeof row.target === 'string' ? 'center' : 'start'}>
              <Box flex={1} miw={0}>
                <TargetInput
                  value={row.target}
                  onChange={(target) => update(rows.with(index, { ...row, target }))}
                />
              </Box>
              {isOrdered && rows.length > 1 && (
                <>
                  {button(
                    `Move ${name} up`,
                    <ArrowUp size={16} />,
                    others.toSpliced(Math.max(index - 1, 0), 0, row),
                  )}
                  {button(`Move ${name} down`, <ArrowDown size={16} />, others.toSpliced(index + 1, 0, row))}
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
      <MatchCount targets={rows.map(({ target }) => target)} />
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
