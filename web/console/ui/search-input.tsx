import { type MantineStyleProps, TextInput } from '@mantine/core';
import { Search } from 'lucide-react';
import type { ReactNode } from 'react';

interface SearchInputProps extends MantineStyleProps {
  readonly label: string;
  readonly placeholder: string;
  readonly value: string;
  onChange(value: string): void;
}

export function SearchInput({ label, onChange, ...props }: SearchInputProps): ReactNode {
  return (
    <TextInput
      {...props}
      type="search"
      w={{ base: '100%', xs: 320 }}
      aria-label={label}
      leftSection={<Search size={16} />}
      onChange={(event) => onChange(event.currentTarget.value)}
    />
  );
}
