import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { z } from 'zod';
import type { EntryKind } from '../entries/entry-kind';
import { EntryList } from '../entries/entry-list';
import { ExportSwitch } from '../entries/export-switch';
import { text } from '../entries/written';
import { ListInput } from '../ui/list-input';
import { Page } from '../ui/page';

const SYNONYMS: EntryKind<string[]> = {
  section: 'synonyms',
  noun: 'synonym group',
  schema: z.array(text),
  blank: [],
  invitation: 'With “sofa” and “couch” in one group, a search for either finds both.',
  nameOf: (words) => words.join(', '),
  Fields: ({ value, onChange }) => (
    <ListInput
      data-autofocus
      label="Words and phrases"
      description="Two or more, with a comma or Enter after each."
      placeholder={value.length > 0 ? undefined : 'sofa, couch'}
      value={value}
      onChange={onChange}
    />
  ),
};

export default function SynonymsPage(): ReactNode {
  const [params] = useSearchParams();
  const word = params.get('new');
  return (
    <Page
      title="Synonyms"
      description="Words that find each other. The word that was typed still counts most."
    >
      <EntryList kind={SYNONYMS} draft={word ? [word] : undefined} />
      <ExportSwitch />
    </Page>
  );
}
