import { SimpleGrid, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { RowsInput } from './rows-input';
import type { FieldProps } from './written';

export interface KeyInputProps extends FieldProps<string> {
  readonly label: string;
  readonly placeholder?: string;
  readonly required: true;
  readonly error: string | undefined;
  ref(input: HTMLInputElement | null): void;
}

const PlainKey = ({ onChange, ...props }: KeyInputProps): ReactNode => (
  <TextInput {...props} onChange={(event) => onChange(event.currentTarget.value)} />
);

interface PairsInputProps<Value> extends FieldProps<Record<string, Value>> {
  readonly noun: string;
  readonly keyLabel: string;
  readonly keyExample?: string;
  readonly keyInput?: (props: KeyInputProps) => ReactNode;
  /** The value of a new row. */
  readonly blank: Value;
  readonly keepsOne?: boolean;
  children(field: FieldProps<Value>, key: string): ReactNode;
}

/** Edits a map. A key given twice stops the form, since one of the two rows would be lost. */
export function PairsInput<Value>(props: PairsInputProps<Value>): ReactNode {
  const {
    noun,
    keyLabel,
    keyExample,
    keyInput: KeyInput = PlainKey,
    blank,
    value,
    onChange,
    children,
  } = props;
  return (
    <RowsInput<[string, Value]>
      noun={noun}
      keepsOne={props.keepsOne}
      initial={Object.entries(value)}
      blank={['', blank]}
      onChange={(rows) => onChange(Object.fromEntries(rows.map(([key, it]) => [key.trim(), it])))}
    >
      {([key, held], change, others) => {
        const isRepeated = key !== '' && others.some(([other]) => other.trim() === key.trim());
        const error = isRepeated ? 'This is in the list twice.' : undefined;
        return (
          <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="xs" verticalSpacing={4}>
            <KeyInput
              required
              label={keyLabel}
              placeholder={keyExample}
              error={error}
              ref={(input) => input?.setCustomValidity(error ?? '')}
              value={key}
              onChange={(next) => change([next, held])}
            />
            {children({ value: held, onChange: (next) => change([key, next]) }, key.trim())}
          </SimpleGrid>
        );
      }}
    </RowsInput>
  );
}
