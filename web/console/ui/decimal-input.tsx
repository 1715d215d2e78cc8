import { TextInput, type TextInputProps } from '@mantine/core';
import { type ReactNode, useState } from 'react';

interface DecimalInputProps extends Omit<TextInputProps, 'value' | 'onChange'> {
  /** Read once. A text is a `${NAME}`, which stays unless a number is typed. */
  readonly value: number | string | undefined;
  onChange(value: number | undefined): void;
}

/** Keeps the text as typed, so that `4.90` is not cut to `4.9` on the way, and gives a number. */
export function DecimalInput({ value, onChange, ...props }: DecimalInputProps): ReactNode {
  const variable = typeof value === 'string' && Number.isNaN(Number(value)) ? value : undefined;
  const [typed, setTyped] = useState(variable ? '' : String(value ?? ''));
  return (
    <TextInput
      type="number"
      step="any"
      min={0}
      {...props}
      {...(variable && { placeholder: variable, required: false })}
      value={typed}
      onChange={({ currentTarget }) => {
        setTyped(currentTarget.value);
        onChange(currentTarget.value === '' ? undefined : currentTarget.valueAsNumber);
      }}
    />
  );
}
