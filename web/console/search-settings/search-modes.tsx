import { NativeSelect, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { z } from 'zod';
import { ChannelsInput } from '../entries/channels-input';
import { ChoicesInput } from '../entries/choice-inputs';
import type { EntryKind } from '../entries/entry-kind';
import { FormSection } from '../entries/form-section';
import { type FieldProps, listOf, oneOrMore, text, unlessEmpty, writeList } from '../entries/written';
import { SearchesInput, scopeList } from '../rules/scope-input';
import { describeScope } from '../rules/written-rule';
import { ListInput } from '../ui/list-input';

const writtenScope = z.looseObject({
  query: oneOrMore.optional(),
  match: text.optional(),
  catalog: oneOrMore.optional(),
  view: oneOrMore.optional(),
  channel: oneOrMore.optional(),
  widget: oneOrMore.optional(),
  hostGroup: oneOrMore.optional(),
  requestType: text.optional(),
  searchType: text.optional(),
});

const writtenModes = z.looseObject({
  id: text.optional(),
  scope: writtenScope.optional(),
  precision: text.optional(),
  spellcorrect: text.optional(),
  relaxation: text.optional(),
});

type Modes = z.output<typeof writtenModes>;
type Scope = z.output<typeof writtenScope>;
type Options = Readonly<Record<string, string>>;

const MODES: readonly {
  key: 'precision' | 'spellcorrect' | 'relaxation';
  label: string;
  options: Options;
}[] = [
  {
    key: 'precision',
    label: 'Which products are shown',
    options: {
      text_match_precision: 'All that have the words',
      product_type_precision: 'Only those of the type that the words name',
      category_precision: 'Only those in the categories of the best results',
    },
  },
  {
    key: 'spellcorrect',
    label: 'Spelling',
    options: {
      term_frequency: 'Correct to the commonest word',
      closest_match: 'Correct to the closest word',
      off: 'Do not correct',
    },
  },
  {
    key: 'relaxation',
    label: 'When nothing has all the words',
    options: {
      on: 'Show products with some of them',
      product_type: 'The same, but only of the type that they name',
      off: 'Show nothing',
    },
  },
];

type OptionInputProps = FieldProps<string | undefined> & { label: string; unset: string; options: Options };

function OptionInput({ label, unset, options, value = '', onChange }: OptionInputProps): ReactNode {
  // A value that is not among the options is a `${NAME}`.
  const data = Object.entries({ '': unset, ...options, [value]: options[value] ?? (value || unset) });
  return (
    <NativeSelect
      label={label}
      data={data.map(([value, label]) => ({ value, label }))}
      value={value}
      onChange={(event) => onChange(event.currentTarget.value || undefined)}
    />
  );
}

function ScopeFields(field: FieldProps<Scope>): ReactNode {
  const { value: scope, onChange } = field;
  return (
    <>
      <SearchesInput description="Press Enter after each." {...field} />
      <SimpleGrid cols={{ base: 1, xs: 2 }} verticalSpacing="sm">
        <ChannelsInput
          value={listOf(scope.channel)}
          onChange={(it = []) => onChange({ ...scope, channel: writeList(it) })}
        />
        <OptionInput
          label="Requests"
          unset="Any"
          options={{ search: 'Searches', suggest: 'Suggestions' }}
          value={scope.requestType}
          onChange={(requestType) => onChange({ ...scope, requestType })}
        />
        <ChoicesInput source={{ kind: 'CATALOG' }} label="Catalogs" {...scopeList(field, 'catalog')} />
        <ChoicesInput source={{ kind: 'VIEW' }} label="Views" {...scopeList(field, 'view')} />
        <ListInput label="Widgets" {...scopeList(field, 'widget')} />
        <ListInput label="Host groups" {...scopeList(field, 'hostGroup')} />
      </SimpleGrid>
    </>
  );
}

function ModeFields({ value, onChange }: FieldProps<Modes>): ReactNode {
  return (
    <Stack gap="sm">
      <TextInput
        data-autofocus
        label="Name"
        maxLength={100}
        value={value.id ?? ''}
        onChange={(event) => onChange({ ...value, id: event.currentTarget.value || undefined })}
      />
      {MODES.map(({ key, ...mode }) => (
        <OptionInput
          key={key}
          {...mode}
          unset="Leave as it is"
          value={value[key]}
          onChange={(it) => onChange({ ...value, [key]: it })}
        />
      ))}
      <FormSection
        title="Where"
        hint="With nothing chosen, it applies everywhere. The more specific setting wins."
      >
        <ScopeFields
          value={value.scope ?? {}}
          onChange={(scope) => onChange({ ...value, scope: unlessEmpty(scope) })}
        />
      </FormSection>
    </Stack>
  );
}

function placeOf({ scope = {} }: Modes): string {
  const others = [scope.requestType, scope.searchType, ...listOf(scope.widget), ...listOf(scope.hostGroup)];
  return [describeScope({ id: '', scope }), ...others].filter(Boolean).join(' · ');
}

function ModeSummary({ value }: { value: Modes }): ReactNode {
  return (
    <>
      {value.id && (
        <Text size="sm" c="dimmed">
          {placeOf(value)}
        </Text>
      )}
      {MODES.map(({ key, label, options }) => {
        const mode = value[key];
        return (
          mode && (
            <Text key={key} size="sm">
              {label}: {(options[mode] ?? mode).toLowerCase()}
            </Text>
          )
        );
      })}
    </>
  );
}

export const SEARCH_MODES: EntryKind<Modes> = {
  section: 'searchSettings',
  noun: 'search setting',
  schema: writtenModes,
  blank: {},
  invitation:
    'A search shows all that have its words, corrects spelling, and falls back on some of the words.',
  nameOf: (modes) => modes.id ?? placeOf(modes),
  Summary: ModeSummary,
  Fields: ModeFields,
};
