import { Paper, SimpleGrid, Stack, Table, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount } from '../ui/format';
import { WideTable } from '../ui/wide-table';
import type { ReportFragment } from './generated/catalog';
import { Understanding } from './understanding';

type Diagnostic = ReportFragment['errors'][number] & { readonly count?: number };

const COUNTS = [
  { key: 'added', label: 'Added', color: 'teal' },
  { key: 'changed', label: 'Changed', color: 'indigo' },
  { key: 'removed', label: 'Removed', color: 'orange' },
  { key: 'unchanged', label: 'Unchanged', color: undefined },
  { key: 'rejected', label: 'Rejected', color: 'red' },
] as const;

function Diagnostics({
  title,
  diagnostics,
}: {
  title: string;
  diagnostics: readonly Diagnostic[];
}): ReactNode {
  if (diagnostics.length === 0) return null;
  return (
    <div>
      <Title order={3}>{title}</Title>
      <WideTable label={title} minWidth={280}>
        <Table.Thead>
          <Table.Tr>
            <Table.Th w={64}>Line</Table.Th>
            <Table.Th>What was found</Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {diagnostics.map(({ line, path, message, count = 1 }) => (
            <Table.Tr key={`${line} ${path} ${message}`}>
              <Table.Td>{line ?? '–'}</Table.Td>
              <Table.Td style={{ overflowWrap: 'anywhere' }}>
                {message} {count > 1 && `(${formatCount(count)} times)`}
                <Text size="xs" c="dimmed">
                  {path}
                </Text>
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </WideTable>
    </div>
  );
}

/** `children` go between the counts and the diagnostics, which may be long. */
export function FeedReport({
  report,
  children,
}: {
  report: ReportFragment;
  children?: ReactNode;
}): ReactNode {
  const isCut = report.rejected > report.errors.length;
  return (
    <Stack>
      <SimpleGrid component="dl" cols={{ base: 3, xs: 5 }} spacing="xs" m={0}>
        {COUNTS.map(({ key, label, color }) => (
          <Paper key={key} withBorder p="xs">
            <Text component="dt" size="xs" c="dimmed">
              {label}
            </Text>
            <Text component="dd" size="xl" fw={650} c={report[key] > 0 ? color : 'dimmed'}>
              {formatCount(report[key])}
            </Text>
          </Paper>
        ))}
      </SimpleGrid>
      {children}
      <Diagnostics title={isCut ? 'The first errors' : 'Errors'} diagnostics={report.errors} />
      <Diagnostics title="Warnings" diagnostics={report.warnings} />
      <Understanding report={report} />
    </Stack>
  );
}
