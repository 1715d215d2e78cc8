import { ActionIcon, Group, Table } from '@mantine/core';
import { Pencil } from 'lucide-react';
import type { ReactNode } from 'react';

interface ItemHeadingProps {
  readonly name: string;
  /** What the button does: `Edit`. */
  readonly verb: string;
  readonly onEdit: (() => void) | undefined;
}

/** A row's first cell. The button is here, where a phone shows it without scrolling. */
export function ItemHeading({ name, verb, onEdit }: ItemHeadingProps): ReactNode {
  return (
    <Table.Th scope="row" fw={500}>
      <Group gap="xs" wrap="nowrap">
        {onEdit && (
          <ActionIcon variant="default" title={verb} aria-label={`${verb} ${name}`} onClick={onEdit}>
            <Pencil size={14} />
          </ActionIcon>
        )}
        {name}
      </Group>
    </Table.Th>
  );
}
