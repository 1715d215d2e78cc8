import { Switch } from '@mantine/core';
import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { z } from 'zod';
import type { EntryKind } from '../entries/entry-kind';
import { EntryList } from '../entries/entry-list';
import { ExportSwitch } from '../entries/export-switch';
import { type FieldProps, listOf, oneOrMore, text } from '../entries/written';
import { ListInput } from '../ui/list-input';
import { Page } from '../ui/page';

const oneWay = z.looseObject({ from: oneOrMore, to: oneOrMore });
const group = z.union([z.array(text), oneWay]);
type Group = z.output<typeof group>;

/** Keeps the words. The first of a group becomes the one that is searched for. */
function turned(value: Group): Group {
  return Array.isArray(value)
    ? { from: value.slice(0, 1), to: value.slice(1) }
    : [...listOf(value.from), ...listOf(value.to)];
}

function OneWayFields({ value, onChange }: FieldProps<z.output<typeof oneWay>>): ReactNode {
  return (
    <>
      <ListInput
        data-autofocus
        label="A search for"
        description="One or more, with a comma or Enter after each."
        value={listOf(value.from)}
        onChange={(from) => onChange({ ...value, from })}
      />
      <ListInput label="Also finds" value={listOf(value.to)} onChange={(to) => onChange({ ...value, to })} />
    </>
  );
}

const SYNONYMS: EntryKind<Group> = {
  section: 'synonyms',
  noun: 'synonym group',
  schema: group,
  blank: [],
  invitation: 'With “sofa” and “couch” in one group, a search for either finds both.',
  nameOf: (value) =>
    Array.isArray(value)
      ? value.join(', ')
      : `${listOf(value.from).join(', ')} → ${listOf(value.to).join(', ')}`,
  Fields: ({ value, onChange }) => (
    <>
      <Switch
        label="One way"
        description="“shoes” finds sneakers, but “sneakers” does not find all shoes."
        checked={!Array.isArray(value)}
        onChange={() => onChange(turned(value))}
      />
      {Array.isArray(value) ? (
        <ListInput
          data-autofocus
          label="Words and phrases"
          description="Two or more, with a comma or Enter after each."
          placeholder={value.length > 0 ? undefined : 'sofa, couch'}
          value={value}
          onChange={onChange}
        />
      ) : (
        <OneWayFields value={value} onChange={onChange} />
      )}
    </>
  ),
};

export default function SynonymsPage(): ReactNode {
  const [params] = useSearchParams();
  const word = params.get('new');
  return (
    <Page
      title="Synonyms"
      description="Words that find each other, or run one way. The word that was typed still counts most."
    >
      <EntryList kind={SYNONYMS} draft={word ? [word] : undefined} />
      <ExportSwitch />
    </Page>
  );
}
