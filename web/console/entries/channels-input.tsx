import { MultiSelect } from '@mantine/core';
import type { ReactNode } from 'react';
import { useChannelIds } from './use-entries';
import { type FieldProps, unlessEmpty } from './written';

/** Without a choice, it stands for every channel. */
export function ChannelsInput({ value = [], onChange }: FieldProps<string[] | undefined>): ReactNode {
  return (
    <MultiSelect
      label="Channels"
      placeholder={value.length > 0 ? undefined : 'All'}
      data={[...new Set([...useChannelIds(), ...value])]}
      value={value}
      onChange={(channels) => onChange(unlessEmpty(channels))}
    />
  );
}
