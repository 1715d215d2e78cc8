import { Autocomplete, SimpleGrid, Stack, TextInput } from '@mantine/core';
import type { ChangeEvent, ReactNode } from 'react';
import { z } from 'zod';
import { useQuery } from '../api/hooks';
import { Catalogs } from '../catalog/generated/catalog';
import { ChoiceInput } from '../entries/choice-inputs';
import type { EntryFieldsProps } from '../entries/entry-kind';
import { NameInput } from '../entries/name-input';
import { text } from '../entries/written';

export const writtenChannel = z.looseObject({
  catalog: text.optional(),
  articleCatalog: text.optional(),
  view: text.optional(),
  currency: text.optional(),
  locale: text.optional(),
  connector: text.optional(),
});

export type Channel = z.output<typeof writtenChannel>;

export const CHANNEL_DEFAULTS = {
  catalog: 'default',
  articleCatalog: 'default',
  view: 'Base records',
  currency: 'USD',
  locale: 'en-US',
  connector: 'local',
};

const CURRENCIES = Intl.supportedValuesOf('currency');

export function ChannelFields({ value: channel, onChange, entryKey }: EntryFieldsProps<Channel>): ReactNode {
  const catalogs = useQuery(Catalogs, {}).data?.catalogs ?? [];
  const articleCatalogs = catalogs.filter(({ kind }) => kind === 'items').map(({ name }) => name);
  const setting = (key: keyof typeof CHANNEL_DEFAULTS) => ({
    placeholder: CHANNEL_DEFAULTS[key],
    value: channel[key] ?? '',
    onChange: (value: string) => onChange({ ...channel, [key]: value || undefined }),
  });
  const typed = (key: keyof typeof CHANNEL_DEFAULTS) => ({
    ...setting(key),
    onChange: (event: ChangeEvent<HTMLInputElement>) => setting(key).onChange(event.currentTarget.value),
  });

  return (
    <Stack gap="sm">
      {entryKey && <NameInput {...entryKey} />}
      <SimpleGrid cols={{ base: 1, xs: 2 }} verticalSpacing="sm">
        <ChoiceInput
          source={{ kind: 'VIEW' }}
          label="View"
          description="Whose prices and wording it shows."
          {...setting('view')}
        />
        <Autocomplete
          label="Currency"
          description="For prices whose view names none."
          data={CURRENCIES}
          limit={8}
          {...setting('currency')}
        />
        <TextInput label="Locale" description="A language tag, such as de-CH." {...typed('locale')} />
        <TextInput
          label="Connector"
          description="The backend for carts and orders."
          {...typed('connector')}
        />
        <ChoiceInput source={{ kind: 'CATALOG' }} label="Product catalog" {...setting('catalog')} />
        <Autocomplete label="Article catalog" data={articleCatalogs} {...setting('articleCatalog')} />
      </SimpleGrid>
    </Stack>
  );
}
