import { Checkbox, MultiSelect, SimpleGrid, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { ChoicesInput } from '../entries/choice-inputs';
import { useChannelIds } from '../entries/use-entries';
import { type FieldProps, listOf, type OneOrMore, writeList } from '../entries/written';
import { ListInput } from '../ui/list-input';
import type { Rule } from './written-rule';

type Scope = NonNullable<Rule['scope']>;

/** The props of an input for one list of a scope, which limits nothing while it is empty. */
export function scopeList<Key extends string, Lists extends Partial<Record<Key, OneOrMore>>>(
  { value: scope, onChange }: FieldProps<Lists>,
  key: Key,
): FieldProps<string[]> & { placeholder: string | undefined } {
  return {
    value: listOf(scope[key]),
    placeholder: scope[key] === undefined ? 'Any' : undefined,
    onChange: (values) => onChange({ ...scope, [key]: writeList(values) }),
  };
}

export function SearchesInput<Searches extends Pick<Scope, 'query' | 'match'>>({
  description,
  ...field
}: FieldProps<Searches> & { description: string }): ReactNode {
  const { value: scope, onChange } = field;
  return (
    <>
      <ListInput label="Searches" description={description} {...scopeList(field, 'query')} />
      <Checkbox
        label="Also longer searches that have these words"
        checked={scope.match === 'broad'}
        onChange={(event) => onChange({ ...scope, match: event.currentTarget.checked ? 'broad' : undefined })}
      />
    </>
  );
}

export function ScopeInput(field: FieldProps<Scope>): ReactNode {
  const channels = useChannelIds();
  return (
    <Stack gap="sm">
      <SearchesInput description="Press Enter after each. * is every search." {...field} />
      <ChoicesInput
        source={{ kind: 'CATEGORY' }}
        label="Category pages"
        description="Search by name. * is every category."
        {...scopeList(field, 'category')}
      />
      <SimpleGrid cols={{ base: 1, xs: 2 }} verticalSpacing="sm">
        <MultiSelect label="Channels" data={channels} {...scopeList(field, 'channel')} />
        <ListInput label="Customer groups" {...scopeList(field, 'customerGroup')} />
        <ChoicesInput source={{ kind: 'CATALOG' }} label="Catalogs" {...scopeList(field, 'catalog')} />
        <ChoicesInput source={{ kind: 'VIEW' }} label="Views" {...scopeList(field, 'view')} />
      </SimpleGrid>
    </Stack>
  );
}
