import { Table, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { formatCount } from '../ui/format';
import { WideTable } from '../ui/wide-table';
import type { ReportFragment } from './generated/catalog';

type Sample = ReportFragment['samples'][number];

const WRAPPED = { overflowWrap: 'anywhere' } as const;

function stockText({ inStock, stock }: Sample): string {
  if (!inStock) return 'Sold out';
  return typeof stock === 'number' ? formatCount(stock) : 'Unlimited';
}

function Samples({ samples }: { samples: readonly Sample[] }): ReactNode {
  if (samples.length === 0) return null;
  return (
    <div>
      <Title order={3}>As shoppers see them</Title>
      <WideTable label="Sample products" minWidth={280}>
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Product</Table.Th>
            <Table.Th>Price</Table.Th>
            <Table.Th>Stock</Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {samples.map((sample) => (
            <Table.Tr key={sample.id}>
              <Table.Td style={WRAPPED}>
                {sample.title ?? sample.id} {sample.variants > 1 && `(${sample.variants} variants)`}
                <Text size="xs" c="dimmed" lineClamp={2}>
                  {[
                    ...sample.categories,
                    ...sample.attributes.map(({ name, value }) => `${name}: ${value}`),
                  ].join(' · ')}
                </Text>
              </Table.Td>
              <Table.Td>
                {sample.price} {sample.currency}{' '}
                {sample.listPrice > sample.price && `(was ${sample.listPrice})`}
              </Table.Td>
              <Table.Td>{stockText(sample)}</Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </WideTable>
    </div>
  );
}

function Columns({ layout, columns }: ReportFragment['files'][number]): ReactNode {
  const uses = [...new Set(columns.map(({ use }) => use))];
  return (
    <div>
      <Title order={3}>Read as: {layout}</Title>
      {uses.length > 0 && (
        <WideTable label="What each column became" minWidth={280}>
          <Table.Thead>
            <Table.Tr>
              <Table.Th w={120}>Used as</Table.Th>
              <Table.Th>Columns</Table.Th>
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {uses.map((use) => (
              <Table.Tr key={use}>
                <Table.Td tt="capitalize">{use}</Table.Td>
                <Table.Td style={WRAPPED}>
                  {columns
                    .filter((column) => column.use === use)
                    .map(({ name }) => name)
                    .join(', ')}
                </Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </WideTable>
      )}
    </div>
  );
}

/** How a feed was understood: a few of its products, and what each column became. */
export function Understanding({ report }: { report: ReportFragment }): ReactNode {
  // A job has one file.
  const [file] = report.files;
  return (
    <>
      <Samples samples={report.samples} />
      {file && <Columns {...file} />}
    </>
  );
}
