import { MultiSelect, Stack, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { z } from 'zod';
import { AmountInput, describeAmount, useCurrencies, writtenAmount } from '../entries/amount-input';
import { ChannelsInput } from '../entries/channels-input';
import type { EntryFieldsProps, EntryKind } from '../entries/entry-kind';
import { FormSection } from '../entries/form-section';
import { NamedKeyInputs } from '../entries/name-input';
import { text, unlessEmpty } from '../entries/written';
import { countryName, countryOptions } from './country-options';

const writtenMethod = z.looseObject({
  name: text,
  description: text.optional(),
  price: writtenAmount.optional(),
  freeFrom: writtenAmount.optional(),
  countries: z.array(text).optional(),
  channels: z.array(text).optional(),
});

type Method = z.output<typeof writtenMethod>;

function MethodFields({ value, onChange, entryKey }: EntryFieldsProps<Method>): ReactNode {
  const change = (changes: Partial<Method>) => onChange({ ...value, ...changes });
  const { countries = [] } = value;

  return (
    <Stack gap="sm">
      <NamedKeyInputs value={value.name} onChange={(name) => change({ name })} entryKey={entryKey} />
      <TextInput
        label="Description"
        placeholder="3 to 5 days"
        value={value.description ?? ''}
        onChange={(event) => change({ description: event.currentTarget.value || undefined })}
      />
      <FormSection title="Cost" hint="It is offered only in the currencies that have a price.">
        <AmountInput required label="Price" value={value.price} onChange={(price) => change({ price })} />
        <AmountInput label="Free from" value={value.freeFrom} onChange={(freeFrom) => change({ freeFrom })} />
      </FormSection>
      <FormSection title="Where">
        <MultiSelect
          searchable
          label="Countries"
          placeholder={countries.length > 0 ? undefined : 'All'}
          comboboxProps={{ keepMounted: false }}
          data={countryOptions(...countries)}
          value={countries}
          onChange={(chosen) => change({ countries: unlessEmpty(chosen) })}
        />
        <ChannelsInput value={value.channels} onChange={(channels) => change({ channels })} />
      </FormSection>
    </Stack>
  );
}

function MethodSummary({ value }: { value: Method }): ReactNode {
  const currencies = useCurrencies();
  const parts = [
    value.price ? describeAmount(value.price, currencies) : 'Free',
    value.freeFrom !== undefined && `Free from ${describeAmount(value.freeFrom, currencies)}`,
    value.description,
    value.countries?.map(countryName).join(', ') ?? 'All countries',
    value.channels && `Channel ${value.channels.join(', ')}`,
  ];
  return <Text size="sm">{parts.filter(Boolean).join(' · ')}</Text>;
}

export const SHIPPING_METHODS: EntryKind<Method> = {
  section: 'shipping',
  noun: 'shipping method',
  isMap: true,
  schema: writtenMethod,
  blank: { name: '' },
  invitation: 'Until you add one, every order is shipped free, to any country.',
  nameOf: ({ name }) => name,
  copyOf: (method) => method,
  Summary: MethodSummary,
  Fields: MethodFields,
};
