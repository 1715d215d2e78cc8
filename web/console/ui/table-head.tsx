import { Table } from '@mantine/core';
import type { ReactNode } from 'react';

export function TableHead({ headings }: { headings: readonly string[] }): ReactNode {
  return (
    <Table.Thead>
      <Table.Tr>
        {headings.map((heading) => (
          <Table.Th key={heading}>{heading}</Table.Th>
        ))}
      </Table.Tr>
    </Table.Thead>
  );
}
