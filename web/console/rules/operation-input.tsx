import { NumberInput, Stack, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { AttributeInput } from '../entries/choice-inputs';
import { PairsInput } from '../entries/pairs-input';
import { RowsInput } from '../entries/rows-input';
import type { FieldProps, Numeric } from '../entries/written';
import { ListInput } from '../ui/list-input';
import { MAX_POSITION, type OperationKey } from './operations';
import { ProductInput } from './product-inputs';
import { TargetsInput } from './targets-input';
import { type Rule, targetList } from './written-rule';

type Slot = NonNullable<Rule['slots']>[number];
type SoftChange = NonNullable<Rule['softBoost']>[number];

function SlotsInput({ value, onChange }: FieldProps<Slot[]>): ReactNode {
  return (
    <RowsInput
      noun="set of positions"
      initial={value}
      blank={{ positions: [], products: [] }}
      onChange={onChange}
    >
      {(slot, change) => (
        <Stack gap="xs">
          <ListInput
            label="Positions"
            placeholder="1, 4"
            splitChars={[',', ' ']}
            value={slot.positions.map(String)}
            onChange={(typed) => change({ ...slot, positions: typed.map((it) => Number(it) || it) })}
          />
          <TargetsInput
            value={targetList(slot.products)}
            onChange={(products) => change({ ...slot, products })}
          />
        </Stack>
      )}
    </RowsInput>
  );
}

function SoftChangesInput({ value, onChange }: FieldProps<SoftChange[]>): ReactNode {
  return (
    <RowsInput noun="strength" initial={value} blank={{ products: [], strength: 50 }} onChange={onChange}>
      {(soft, change) => (
        <Stack gap="xs">
          <NumberInput
            required
            hideControls
            label="Strength, up to 100"
            min={0}
            max={100}
            value={soft.strength}
            onChange={(strength) => change({ ...soft, strength })}
          />
          <TargetsInput
            value={targetList(soft.products)}
            onChange={(products) => change({ ...soft, products })}
          />
        </Stack>
      )}
    </RowsInput>
  );
}

/** The fields of one operation of a rule. */
export function OperationInput(props: FieldProps<Rule> & { operation: OperationKey }): ReactNode {
  const { operation, value: rule } = props;
  const onChange = (value: unknown) => props.onChange({ ...rule, [operation]: value });

  switch (operation) {
    case 'lock':
      return (
        <PairsInput<Numeric>
          noun="lock"
          keyLabel="Product"
          keyInput={ProductInput}
          blank=""
          value={rule.lock ?? {}}
          onChange={onChange}
        >
          {(field) => (
            <NumberInput
              required
              hideControls
              label="Position"
              min={1}
              max={MAX_POSITION}
              allowDecimal={false}
              {...field}
            />
          )}
        </PairsInput>
      );
    case 'numericBoost':
      return (
        <PairsInput<Numeric>
          noun="attribute"
          keyLabel="Attribute"
          keyExample="margin"
          keyInput={AttributeInput}
          blank={20}
          value={rule.numericBoost ?? {}}
          onChange={onChange}
        >
          {(field) => (
            <NumberInput
              required
              hideControls
              label="Strength, −100 to 100"
              min={-100}
              max={100}
              {...field}
            />
          )}
        </PairsInput>
      );
    case 'slots':
      return <SlotsInput value={rule.slots ?? []} onChange={onChange} />;
    case 'softBoost':
    case 'softBury':
      return <SoftChangesInput value={rule[operation] ?? []} onChange={onChange} />;
    case 'redirect':
      return (
        <TextInput
          required
          label="Page"
          placeholder="/help/returns"
          value={rule.redirect}
          onChange={(event) => onChange(event.currentTarget.value)}
        />
      );
    default:
      return (
        <TargetsInput
          isOrdered={operation === 'sequence' || operation === 'boostToTop'}
          takes={operation === 'addToRecall' ? 'ids' : 'anything'}
          value={targetList(rule[operation])}
          onChange={onChange}
        />
      );
  }
}
