import { Anchor, Table, Text, VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { formatCount } from '../ui/format';
import { Panel } from '../ui/panel';
import { Empty } from '../ui/states';
import { WideTable } from '../ui/wide-table';
import { formatPosition, formatShare } from './figures';
import type { TextFragment } from './generated/analytics';

interface TextTableProps {
  readonly title: string;
  readonly rows: readonly TextFragment[];
  /** The figure that the rows are listed by. */
  readonly by: 'searches' | 'withoutResults' | 'corrected' | 'relaxed';
  readonly whenEmpty: string;
}

function Row({
  row: { text, channel, correction, figures },
  by,
}: {
  row: TextFragment;
  by: TextTableProps['by'];
}): ReactNode {
  const ownChannel = channel === 'default' ? undefined : channel;
  const search = new URLSearchParams({ q: text, ...(ownChannel && { channel }) });
  return (
    <Table.Tr>
      <Table.Td style={{ overflowWrap: 'anywhere' }}>
        <Anchor component={Link} href={`~/admin/search?${search}`} size="sm" underline="always">
          {text}
        </Anchor>
        <Text span size="sm" c="dimmed">
          {correction && ` → ${correction}`}
          {ownChannel && ` (${ownChannel})`}
        </Text>
      </Table.Td>
      <Table.Td ta="right">{formatCount(figures[by])}</Table.Td>
      <Table.Td ta="right">{formatShare(figures.clickRate)}</Table.Td>
      <Table.Td ta="right">{formatPosition(figures.clickPosition)}</Table.Td>
      <Table.Td ta="right" style={{ whiteSpace: 'nowrap' }}>
        <Anchor
          component={Link}
          href={`~/admin/synonyms?${new URLSearchParams({ new: text })}`}
          size="sm"
          aria-label={`Add synonym for ${text}`}
        >
          Add synonym
        </Anchor>
      </Table.Td>
    </Table.Tr>
  );
}

export function TextTable({ title, rows, by, whenEmpty }: TextTableProps): ReactNode {
  return (
    <Panel title={title}>
      {rows.length === 0 ? (
        <Empty title={whenEmpty} />
      ) : (
        <WideTable label={title} minWidth={440}>
          <Table.Thead>
            <Table.Tr>
              <Table.Th>Search</Table.Th>
              <Table.Th ta="right">Times</Table.Th>
              <Table.Th ta="right">Click rate</Table.Th>
              <Table.Th ta="right">Position</Table.Th>
              <Table.Th>
                <VisuallyHidden>Action</VisuallyHidden>
              </Table.Th>
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {rows.map((row) => (
              <Row key={`${row.channel} ${row.text}`} row={row} by={by} />
            ))}
          </Table.Tbody>
        </WideTable>
      )}
    </Panel>
  );
}
