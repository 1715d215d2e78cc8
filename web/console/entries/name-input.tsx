import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import type { EntryFieldsProps } from './entry-kind';
import type { FieldProps } from './written';

export function NameInput({
  label = 'Name',
  value,
  onChange,
}: FieldProps<string> & { label?: string }): ReactNode {
  return (
    <TextInput
      required
      data-autofocus
      label={label}
      maxLength={100}
      value={value}
      onChange={(event) => onChange(event.currentTarget.value)}
    />
  );
}

const idFor = (name: string): string => (name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).join('-');

/** A name that shoppers see, and for a new entry its id, which follows the name until it is changed by hand. */
export function NamedKeyInputs({ value, onChange, entryKey }: EntryFieldsProps<string>): ReactNode {
  function rename(name: string): void {
    if (entryKey && ['', idFor(value)].includes(entryKey.value)) entryKey.onChange(idFor(name));
    onChange(name);
  }

  return (
    <>
      <NameInput value={value} onChange={rename} />
      {entryKey && (
        <TextInput
          required
          label="Id"
          description="Storefronts know it by this. It cannot change later."
          value={entryKey.value}
          onChange={(event) => entryKey.onChange(event.currentTarget.value)}
        />
      )}
    </>
  );
}
