import { Anchor, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { z } from 'zod';
import { ChoiceInput } from '../entries/choice-inputs';
import type { EntryFieldsProps, EntryKind } from '../entries/entry-kind';
import { EntryList } from '../entries/entry-list';
import { ExportSwitch } from '../entries/export-switch';
import { FormSection } from '../entries/form-section';
import { NamedKeyInputs } from '../entries/name-input';
import { text } from '../entries/written';
import { describeTargets } from '../rules/rule-summary';
import { TargetsInput } from '../rules/targets-input';
import { targetList, writtenTargets } from '../rules/written-rule';
import { Page } from '../ui/page';

const writtenCategory = z.looseObject({ name: text, parent: text.optional(), products: writtenTargets });

type Category = z.output<typeof writtenCategory>;

function CategoryFields({ value, onChange, entryKey }: EntryFieldsProps<Category>): ReactNode {
  return (
    <Stack gap="sm">
      <NamedKeyInputs
        value={value.name}
        onChange={(name) => onChange({ ...value, name })}
        entryKey={entryKey}
      />
      <ChoiceInput
        source={{ kind: 'CATEGORY' }}
        label="Parent"
        description="A category of the feed, which its products must be in too."
        placeholder="None"
        value={value.parent ?? ''}
        onChange={(parent) => onChange({ ...value, parent: parent || undefined })}
      />
      <FormSection title="Products">
        <TargetsInput
          value={targetList(value.products)}
          onChange={(products) => onChange({ ...value, products })}
        />
      </FormSection>
    </Stack>
  );
}

const CATEGORIES: EntryKind<Category> = {
  section: 'dynamicCategories',
  noun: 'category',
  plural: 'categories',
  isMap: true,
  schema: writtenCategory,
  blank: { name: '', products: [] },
  invitation: 'Gather products by their attributes, such as all that are on sale. It follows every feed.',
  nameOf: ({ name }) => name,
  copyOf: (category) => category,
  Status: ({ id, value }) => (
    <Anchor
      component={Link}
      href={`~/admin/search?${new URLSearchParams({ category: id })}`}
      size="xs"
      underline="always"
      aria-label={`See its page: ${value.name}`}
    >
      See its page
    </Anchor>
  ),
  Summary: ({ value }) => (
    <Text size="sm">
      {describeTargets(value.products)}
      {value.parent && `, within ${value.parent}`}
    </Text>
  ),
  Fields: CategoryFields,
};

export default function CategoriesPage(): ReactNode {
  return (
    <Page title="Dynamic categories" description="Categories that a filter fills, beside those of the feed.">
      <EntryList kind={CATEGORIES} />
      <ExportSwitch />
    </Page>
  );
}
