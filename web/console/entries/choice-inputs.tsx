import {
  Autocomplete,
  type AutocompleteProps,
  Group,
  TagsInput,
  type TagsInputProps,
  Text,
} from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { type ReactNode, type Ref, useState } from 'react';
import { useQuery } from '../api/hooks';
import { counted } from '../ui/format';
import { Choices, type ChoicesQuery, type ChoicesQueryVariables } from './generated/entries';
import type { KeyInputProps } from './pairs-input';
import type { FieldProps } from './written';

const TYPING_PAUSE_MS = 150;

type Source = Omit<ChoicesQueryVariables, 'text'>;
type Choice = ChoicesQuery['catalogChoices'][number];

/** What the catalogs have that contains the text. The server searches, since there may be many thousands. */
export function useChoices(source: Source, typed: string, enabled: boolean): readonly Choice[] {
  const [text] = useDebouncedValue(typed.trim(), TYPING_PAUSE_MS);
  const isAskable = enabled && (source.kind !== 'VALUE' || Boolean(source.attribute));
  const { data } = useQuery(Choices, { ...source, text }, { enabled: isAskable, keepPrevious: true });
  return (isAskable && data?.catalogChoices) || [];
}

function Option({ value, label, products }: Choice): ReactNode {
  return (
    <Group justify="space-between" flex={1} gap="xs" wrap="nowrap" style={{ overflowWrap: 'anywhere' }}>
      {label}
      <Text span size="xs" c="dimmed" flex="none">
        {products === null ? label !== value && value : counted(products, 'product')}
      </Text>
    </Group>
  );
}

/** The props that make an input offer choices. */
function useDropdown(source: Source, typed: string) {
  const [isOpen, setOpen] = useState(false);
  const choices = new Map(useChoices(source, typed, isOpen).map((it) => [it.value, it]));
  const props: Pick<AutocompleteProps, 'filter' | 'renderOption'> = {
    filter: ({ options }) => options,
    renderOption: ({ option: { value } }) => (
      <Option value={value} label={value} products={null} {...choices.get(value)} />
    ),
  };
  return {
    ...props,
    data: [...choices.keys()],
    comboboxProps: { keepMounted: false },
    // An empty dropdown would swallow a dialog's Escape.
    dropdownOpened: isOpen && choices.size > 0,
    onDropdownOpen: () => setOpen(true),
    onDropdownClose: () => setOpen(false),
    onBlur: () => setOpen(false),
  };
}

type ChoiceInputProps = AutocompleteProps &
  FieldProps<string> & { source: Source; ref?: Ref<HTMLInputElement> };

/** Picks one thing that exists. Any other text is taken too, since a later feed may bring it. */
export function ChoiceInput({ source, ...props }: ChoiceInputProps): ReactNode {
  return <Autocomplete {...useDropdown(source, props.value)} {...props} />;
}

export function ChoicesInput({ source, ...props }: TagsInputProps & { source: Source }): ReactNode {
  const [typed, setTyped] = useState('');
  return (
    <TagsInput
      {...useDropdown(source, typed)}
      splitChars={[]}
      // Values that differ in case are different values.
      isDuplicate={(value, others) => others.includes(value)}
      searchValue={typed}
      onSearchChange={setTyped}
      {...props}
    />
  );
}

export const AttributeInput = (props: KeyInputProps): ReactNode => (
  <ChoiceInput source={{ kind: 'ATTRIBUTE' }} {...props} />
);
