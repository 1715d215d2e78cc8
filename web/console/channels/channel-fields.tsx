import { Autocomplete, SimpleGrid, Stack, TextInput } from '@mantine/core';
import type { ChangeEvent, ReactNode } from 'react';
import { z } from 'zod';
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
  const setting = (key: keyof typeof CHANNEL_DEFAULTS) => ({
    placeholder: CHANNEL_DEFAULTS[key],
    value: channel[key] ?? '',
    onChange: (event: ChangeEvent<HTMLInputElement>) =>
      onChange({ ...channel, [key]: event.currentTarget.value || undefined }),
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
          onChange={(view) => onChange({ ...channel, view: view || undefined })}
        />
        <Autocomplete
          label="Currency"
          description="For prices whose view names none."
          data={CURRENCIES}
          limit={8}
          {...setting('currency')}
          onChange={(currency) => onChange({ ...channel, currency: currency || undefined })}
        />
        <TextInput label="Locale" description="A language tag, such as de-CH." {...setting('locale')} />
        <TextInput
          label="Connector"
          description="The backend for carts and orders."
          {...setting('connector')}
        />
        <ChoiceInput
          source={{ kind: 'CATALOG' }}
          label="Product catalog"
          {...setting('catalog')}
          onChange={(catalog) => onChange({ ...channel, catalog: catalog || undefined })}
        />
        <TextInput label="Article catalog" {...setting('articleCatalog')} />
      </SimpleGrid>
    </Stack>
  );
}
