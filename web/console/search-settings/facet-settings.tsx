import { Checkbox, NativeSelect, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { z } from 'zod';
import { AttributeInput } from '../entries/choice-inputs';
import type { EntryKind } from '../entries/entry-kind';
import { FormSection } from '../entries/form-section';
import { PairsInput } from '../entries/pairs-input';
import { SINGLE_ID } from '../entries/single-entry';
import { type FieldProps, flag, numeric, unlessEmpty } from '../entries/written';
import { DecimalInput } from '../ui/decimal-input';
import { ListInput } from '../ui/list-input';

const writtenAttribute = z.looseObject({
  private: flag.optional(),
  searchable: flag.optional(),
  weight: numeric.optional(),
  facetable: flag.optional(),
  returned: flag.optional(),
});
const writtenRange = z.looseObject({ edges: z.array(numeric).optional(), gap: numeric.optional() });
const writtenSearch = z.looseObject({
  attributes: z.record(z.string(), writtenAttribute).optional(),
  ranges: z.record(z.string(), writtenRange).optional(),
  facetLimit: numeric.optional(),
  autoFacets: numeric.optional(),
  pricePhrases: z.record(z.string(), flag.optional()).optional(),
});

type Attribute = z.output<typeof writtenAttribute>;
type Range = z.output<typeof writtenRange>;
type Search = z.output<typeof writtenSearch>;

const DEFAULTS = { autoFacets: 10, facetLimit: 50 };

const PRICE_PHRASES = [
  { key: 'enabled', label: 'Read “under 50” in a search as a price', usual: true },
  { key: 'requireCurrency', label: 'Only with a currency, as in “under $50”', usual: false },
  { key: 'poundsAreMoney', label: '“Pounds” are money, and not a weight', usual: true },
];

function AttributeFields({ value, onChange }: FieldProps<Attribute>): ReactNode {
  const choice = (key: 'facetable' | 'searchable', label: string) => (
    <NativeSelect
      label={label}
      data={[
        { value: '', label: 'Automatic' },
        { value: 'true', label: 'Always' },
        { value: 'false', label: 'Never' },
      ]}
      value={String(value[key] ?? '')}
      onChange={({ currentTarget: { value: it } }) =>
        onChange({ ...value, [key]: it ? it === 'true' : undefined })
      }
    />
  );
  return (
    <SimpleGrid cols={2} spacing="xs" verticalSpacing={6} mb="sm" style={{ alignItems: 'end' }}>
      {choice('facetable', 'A facet')}
      {choice('searchable', 'Searched')}
      <DecimalInput
        label="Weight"
        placeholder="Usual"
        max={100}
        value={value.weight}
        onChange={(weight) => onChange({ ...value, weight })}
      />
      <Stack gap={6}>
        <Checkbox
          label="Not shown"
          checked={value.returned === false}
          onChange={(event) =>
            onChange({ ...value, returned: event.currentTarget.checked ? false : undefined })
          }
        />
        <Checkbox
          label="Private"
          checked={Boolean(value.private)}
          onChange={(event) => onChange({ ...value, private: event.currentTarget.checked || undefined })}
        />
      </Stack>
    </SimpleGrid>
  );
}

const asNumber = (typed: string): number | string =>
  String(Number(typed)) === typed ? Number(typed) : typed;

function RangeFields({ value, onChange }: FieldProps<Range>): ReactNode {
  return (
    <Stack gap={6} mb="sm">
      <ListInput
        label="Cut at"
        placeholder={value.edges ? undefined : '20, 50, 100'}
        splitChars={[',', ' ']}
        disabled={value.gap !== undefined}
        value={value.edges?.map(String) ?? []}
        onChange={(edges) => onChange({ ...value, edges: unlessEmpty(edges.map(asNumber)) })}
      />
      <TextInput
        label="Or in steps of"
        placeholder="25, or 1 month"
        disabled={value.edges !== undefined}
        value={value.gap ?? ''}
        onChange={({ currentTarget: { value: gap } }) =>
          onChange({ ...value, gap: gap ? asNumber(gap) : undefined })
        }
      />
    </Stack>
  );
}

function FacetFields({ value, onChange }: FieldProps<Search>): ReactNode {
  const change = (changes: Partial<Search>) => onChange({ ...value, ...changes });
  const count = (key: keyof typeof DEFAULTS, label: string) => (
    <DecimalInput
      label={label}
      step={1}
      placeholder={String(DEFAULTS[key])}
      value={value[key]}
      onChange={(it) => change({ [key]: it })}
    />
  );
  return (
    <Stack gap="sm">
      <SimpleGrid cols={{ base: 1, xs: 2 }} verticalSpacing="xs">
        {count('autoFacets', 'Facets picked automatically')}
        {count('facetLimit', 'Values in a facet')}
      </SimpleGrid>
      <FormSection
        title="Attributes"
        hint="A title’s weight is 5, and a description’s 1. Shoppers can never see or use a private attribute, and only an admin can make it public again."
      >
        <PairsInput<Attribute>
          noun="attribute"
          keyLabel="Attribute"
          keyInput={AttributeInput}
          blank={{ facetable: true }}
          value={value.attributes ?? {}}
          onChange={(attributes) => change({ attributes: unlessEmpty(attributes) })}
        >
          {(field) => <AttributeFields {...field} />}
        </PairsInput>
      </FormSection>
      <FormSection
        title="Range facets"
        hint="For numbers and dates. The price is one already, under the name sale_price."
      >
        <PairsInput<Range>
          noun="range"
          keyLabel="Number or date"
          keyInput={AttributeInput}
          blank={{}}
          value={value.ranges ?? {}}
          onChange={(ranges) => change({ ranges: unlessEmpty(ranges) })}
        >
          {(field) => <RangeFields {...field} />}
        </PairsInput>
      </FormSection>
      <FormSection title="Prices in a search">
        {PRICE_PHRASES.map(({ key, label, usual }) => (
          <Checkbox
            key={key}
            label={label}
            checked={Boolean(value.pricePhrases?.[key] ?? usual)}
            onChange={({ currentTarget: { checked } }) =>
              change({
                pricePhrases: unlessEmpty({
                  ...value.pricePhrases,
                  [key]: checked === usual ? undefined : checked,
                }),
              })
            }
          />
        ))}
      </FormSection>
    </Stack>
  );
}

function FacetSummary({ value }: { value: Search }): ReactNode {
  const attributes = Object.entries(value.attributes ?? {});
  const those = (test: (it: Attribute) => unknown) =>
    attributes.filter(([, it]) => test(it)).map(([name]) => name);
  const lists = {
    'Always a facet': those((it) => it.facetable === true),
    'Never a facet': those((it) => it.facetable === false),
    'Range facets': Object.keys(value.ranges ?? {}),
    Weighted: attributes.flatMap(([name, { weight }]) => (weight ? [`${name} at ${weight}`] : [])),
    'Not searched': those((it) => it.searchable === false),
    'Not shown': those((it) => it.returned === false),
    Private: those((it) => it.private),
  };
  return (
    <Stack gap={2}>
      <Text size="sm">
        Unless switched off, category, brand, color, size, product type and price are facets, and up to{' '}
        {value.autoFacets ?? DEFAULTS.autoFacets} more are picked automatically.
      </Text>
      {Object.entries(lists).map(
        ([label, names]) =>
          names.length > 0 && (
            <Text key={label} size="sm">
              <b>{label}</b> {names.join(', ')}
            </Text>
          ),
      )}
    </Stack>
  );
}

export const FACET_SETTINGS: EntryKind<Search> = {
  section: 'search',
  noun: 'facet settings',
  onlyId: SINGLE_ID,
  schema: writtenSearch,
  blank: {},
  invitation: 'These are the defaults.',
  Summary: FacetSummary,
  Fields: FacetFields,
};
