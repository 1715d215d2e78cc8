import { TextInput, type TextInputProps } from '@mantine/core';
import { type ReactNode, useState } from 'react';

interface TextFields<Name extends string> {
  /** Only what was typed into, so that a save leaves a colleague's change to another field alone. */
  readonly typed: Partial<Record<Name, string>>;
  input(name: Name, label: string, props?: TextInputProps & { 'data-autofocus'?: boolean }): ReactNode;
}

export function useTextFields<Name extends string>(
  stored?: Partial<Record<Name, string | null>> | null,
): TextFields<Name> {
  const [typed, setTyped] = useState<Partial<Record<Name, string>>>({});
  return {
    typed,
    input: (name, label, props) => (
      <TextInput
        {...props}
        label={label}
        value={typed[name] ?? stored?.[name] ?? ''}
        onChange={(event) => setTyped({ ...typed, [name]: event.currentTarget.value })}
      />
    ),
  };
}
