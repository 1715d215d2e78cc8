import { Checkbox, Group, Radio, SimpleGrid, Stack } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { z } from 'zod';
import { AmountInput, writtenAmount } from '../entries/amount-input';
import { ChannelsInput } from '../entries/channels-input';
import type { EntryFieldsProps } from '../entries/entry-kind';
import { FormSection } from '../entries/form-section';
import { NameInput } from '../entries/name-input';
import { PeriodInput } from '../entries/period-input';
import { flag, numeric, text } from '../entries/written';
import { DecimalInput } from '../ui/decimal-input';

export const writtenDiscount = z.looseObject({
  percent: numeric.optional(),
  amount: writtenAmount.optional(),
  minimumSpend: writtenAmount.optional(),
  start: text.optional(),
  end: text.optional(),
  maxUses: numeric.optional(),
  maxUsesPerCustomer: numeric.optional(),
  channels: z.array(text).optional(),
  combinable: flag.optional(),
});

export type Discount = z.output<typeof writtenDiscount>;

export function DiscountFields({ value, onChange, entryKey }: EntryFieldsProps<Discount>): ReactNode {
  const [kind, setKind] = useState(value.amount === undefined ? 'percent' : 'amount');
  const change = (changes: Partial<Discount>) => onChange({ ...value, ...changes });
  const limit = (key: 'maxUses' | 'maxUsesPerCustomer', label: string) => (
    <DecimalInput
      label={label}
      placeholder="No limit"
      min={1}
      step={1}
      value={value[key]}
      onChange={(it) => change({ [key]: it })}
    />
  );

  return (
    <Stack gap="sm">
      {entryKey && <NameInput label="Code" {...entryKey} />}
      <Radio.Group
        label="It takes off"
        value={kind}
        onChange={(chosen) => {
          setKind(chosen);
          change({ percent: undefined, amount: undefined });
        }}
      >
        <Group mt={6}>
          <Radio value="percent" label="A percentage" />
          <Radio value="amount" label="An amount" />
        </Group>
      </Radio.Group>
      {kind === 'percent' ? (
        <DecimalInput
          required
          label="Percent"
          max={100}
          value={value.percent}
          onChange={(percent) => change({ percent })}
        />
      ) : (
        <AmountInput required label="Amount" value={value.amount} onChange={(amount) => change({ amount })} />
      )}
      <FormSection
        title="Conditions"
        hint="A code with an amount applies only in the currencies that you fill in."
      >
        <AmountInput
          label="Minimum spend"
          value={value.minimumSpend}
          onChange={(minimumSpend) => change({ minimumSpend })}
        />
        <SimpleGrid cols={{ base: 1, xs: 2 }} verticalSpacing="xs">
          {limit('maxUses', 'Uses in all')}
          {limit('maxUsesPerCustomer', 'Uses per customer')}
        </SimpleGrid>
        <ChannelsInput value={value.channels} onChange={(channels) => change({ channels })} />
        <Checkbox
          label="May share a cart with other such codes"
          checked={value.combinable === true}
          onChange={(event) => change({ combinable: event.currentTarget.checked || undefined })}
        />
      </FormSection>
      <FormSection title="When">
        <PeriodInput value={value} onChange={onChange} />
      </FormSection>
    </Stack>
  );
}
