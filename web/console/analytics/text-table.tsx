import { Anchor, Table, Text, VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { formatCount } from '../ui/format';
import { Panel } from '../ui/panel';
import { Empty } from '../ui/states';
import { WideTable } from '../ui/wide-table';
import { formatPosition, formatShare } from './figures';
import type { TextFragment } from './generated/analytics';

const TABLES = {
  searches: { title: 'Top searches', hint: 'Position is that of the clicked products, on average.' },
  withoutResults: { title: 'Searches with no results', hint: 'A synonym can lead these to products.' },
  corrected: { title: 'Corrected searches', hint: 'Shoppers saw the results of another spelling.' },
  relaxed: { title: 'Relaxed searches', hint: 'Shoppers saw products with only some of the words.' },
};

interface TextTableProps {
  readonly rows: readonly TextFragment[];
  /** The figure that the rows are listed by. */
  readonly by: keyof typeof TABLES;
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

export function TextTable({ rows, by }: TextTableProps): ReactNode {
  const { title, hint } = TABLES[by];
  return (
    <Panel title={title}>
      <Text size="xs" c="dimmed">
        {hint}
      </Text>
      {rows.length === 0 ? (
        <Empty title={by === 'searches' ? 'No searches on these days' : 'None on these days'} />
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
