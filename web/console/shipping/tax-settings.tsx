import { Checkbox, Select, SimpleGrid, Stack, Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { z } from 'zod';
import { ChannelsInput } from '../entries/channels-input';
import { ChoiceInput } from '../entries/choice-inputs';
import type { EntryKind } from '../entries/entry-kind';
import { FormSection } from '../entries/form-section';
import { RowsInput } from '../entries/rows-input';
import { SINGLE_ID } from '../entries/single-entry';
import {
  type FieldProps,
  flag,
  listOf,
  numeric,
  oneOrMore,
  text,
  unlessEmpty,
  writeList,
} from '../entries/written';
import { DecimalInput } from '../ui/decimal-input';
import { ListInput } from '../ui/list-input';
import { TableHead } from '../ui/table-head';
import { WideTable } from '../ui/wide-table';
import { countryName, countryOptions } from './country-options';

const writtenRate = z.looseObject({
  country: text.optional(),
  state: oneOrMore.optional(),
  taxClass: text.optional(),
  percent: numeric.optional(),
});

const writtenTaxes = z.looseObject({
  included: z.union([flag, z.array(text)]).optional(),
  rates: z.array(writtenRate).optional(),
  shipping: text.optional(),
  deductOnExportFrom: text.optional(),
});

type Rate = z.output<typeof writtenRate>;
type Taxes = z.output<typeof writtenTaxes>;

type CountryInputProps = FieldProps<string | undefined> & {
  label: string;
  placeholder: string;
  description?: string;
};

function CountryInput({ value, onChange, ...props }: CountryInputProps): ReactNode {
  return (
    <Select
      searchable
      clearable
      comboboxProps={{ keepMounted: false }}
      data={countryOptions(value)}
      value={value ?? null}
      onChange={(country) => onChange(country ?? undefined)}
      {...props}
    />
  );
}

function RateFields({ value: rate, onChange }: FieldProps<Rate>): ReactNode {
  return (
    <SimpleGrid cols={{ base: 2, sm: 4 }} spacing="xs" verticalSpacing={4}>
      <CountryInput
        label="Country"
        placeholder="Any"
        value={rate.country}
        onChange={(country) => onChange({ ...rate, country })}
      />
      <ListInput
        label="States"
        placeholder={rate.state ? undefined : 'Any'}
        value={listOf(rate.state)}
        onChange={(states) => onChange({ ...rate, state: writeList(states) })}
      />
      <ChoiceInput
        source={{ kind: 'VALUE', attribute: 'tax_class' }}
        label="Tax class"
        placeholder="Any"
        value={rate.taxClass ?? ''}
        onChange={(taxClass) => onChange({ ...rate, taxClass: taxClass || undefined })}
      />
      <DecimalInput
        required
        label="Percent"
        max={100}
        value={rate.percent}
        onChange={(percent) => onChange({ ...rate, percent })}
      />
    </SimpleGrid>
  );
}

function TaxFields({ value, onChange }: FieldProps<Taxes>): ReactNode {
  const change = (changes: Partial<Taxes>) => onChange({ ...value, ...changes });
  return (
    <Stack gap="sm">
      <Checkbox
        data-autofocus
        label="Prices include tax"
        description="Otherwise it is added at checkout."
        checked={Boolean(value.included)}
        onChange={(event) => change({ included: event.currentTarget.checked || undefined })}
      />
      {value.included && (
        <>
          <ChannelsInput
            value={Array.isArray(value.included) ? value.included : undefined}
            onChange={(channels) => change({ included: channels ?? true })}
          />
          <CountryInput
            label="Take the tax off exports from"
            description="An order to a country without a rate then pays the price less this country’s tax."
            placeholder="Nowhere"
            value={value.deductOnExportFrom}
            onChange={(deductOnExportFrom) => change({ deductOnExportFrom })}
          />
        </>
      )}
      <Checkbox
        label="Tax shipping at the rates of the goods"
        description="Otherwise it has the tax class “shipping”."
        checked={value.shipping === 'likeGoods'}
        onChange={(event) => change({ shipping: event.currentTarget.checked ? 'likeGoods' : undefined })}
      />
      <FormSection
        title="Rates"
        hint="One applies to each line. A class outranks a state, and a state a country."
      >
        <RowsInput<Rate>
          noun="rate"
          initial={value.rates ?? []}
          blank={{}}
          onChange={(rates) => change({ rates: unlessEmpty(rates) })}
        >
          {(rate, changeRate) => <RateFields value={rate} onChange={changeRate} />}
        </RowsInput>
      </FormSection>
    </Stack>
  );
}

function TaxSummary({
  value: { included, rates = [], shipping, deductOnExportFrom },
}: {
  value: Taxes;
}): ReactNode {
  if (rates.length === 0) return <Text size="sm">No tax is charged.</Text>;
  const sentences = [
    included
      ? `Prices include tax${Array.isArray(included) ? ` in ${included.join(', ')}` : ''}.`
      : 'Tax is added at checkout.',
    shipping === 'likeGoods' && 'Shipping is taxed like the goods.',
    included && deductOnExportFrom && `It is taken off exports from ${countryName(deductOnExportFrom)}.`,
  ];
  return (
    <>
      <Text size="sm">{sentences.filter(Boolean).join(' ')}</Text>
      <WideTable label="Tax rates" minWidth={300}>
        <TableHead headings={['Country', 'States', 'Class', 'Rate']} />
        <Table.Tbody>
          {rates.map(({ country, state, taxClass, percent }, index) => (
            <Table.Tr key={index}>
              <Table.Td>{countryName(country ?? 'Any')}</Table.Td>
              <Table.Td>{listOf(state).join(', ') || 'Any'}</Table.Td>
              <Table.Td>{taxClass ?? 'Any'}</Table.Td>
              <Table.Td>{percent}%</Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </WideTable>
    </>
  );
}

export const TAX_SETTINGS: EntryKind<Taxes> = {
  section: 'taxes',
  noun: 'tax settings',
  onlyId: SINGLE_ID,
  schema: writtenTaxes,
  blank: {},
  invitation: 'Add a rate for each country or state where you owe tax.',
  Summary: TaxSummary,
  Fields: TaxFields,
};
