import { Checkbox, MultiSelect, SimpleGrid, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { ChoicesInput } from '../entries/choice-inputs';
import { useChannelIds } from '../entries/use-entries';
import { type FieldProps, listOf, writeList } from '../entries/written';
import { ListInput } from '../ui/list-input';
import type { Rule } from './written-rule';

type Scope = NonNullable<Rule['scope']>;

export function ScopeInput({ value: scope, onChange }: FieldProps<Scope>): ReactNode {
  const channels = useChannelIds();
  const list = (key: 'query' | 'category' | 'channel' | 'catalog' | 'view' | 'customerGroup') => ({
    value: listOf(scope[key]),
    placeholder: scope[key] === undefined ? 'Any' : undefined,
    onChange: (values: string[]) => onChange({ ...scope, [key]: writeList(values) }),
  });

  return (
    <Stack gap="sm">
      <ListInput
        label="Searches"
        description="Press Enter after each. * is every search."
        {...list('query')}
      />
      <Checkbox
        label="Also longer searches that have these words"
        checked={scope.match === 'broad'}
        onChange={(event) => onChange({ ...scope, match: event.currentTarget.checked ? 'broad' : undefined })}
      />
      <ChoicesInput
        source={{ kind: 'CATEGORY' }}
        label="Category pages"
        description="Search by name. * is every category."
        {...list('category')}
      />
      <SimpleGrid cols={{ base: 1, xs: 2 }} verticalSpacing="sm">
        <MultiSelect label="Channels" data={channels} {...list('channel')} />
        <ListInput label="Customer groups" {...list('customerGroup')} />
        <ChoicesInput source={{ kind: 'CATALOG' }} label="Catalogs" {...list('catalog')} />
        <ChoicesInput source={{ kind: 'VIEW' }} label="Views" {...list('view')} />
      </SimpleGrid>
    </Stack>
  );
}
