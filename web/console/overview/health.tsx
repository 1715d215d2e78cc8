import { Badge, Group, Paper, SimpleGrid, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Chart, COLORS } from '../ui/chart';
import { counted } from '../ui/format';
import { Panel } from '../ui/panel';
import type { HealthQuery } from './generated/overview';

const TRAFFIC_LABELS = { ends: ['15 minutes ago', 'Now'], whenEmpty: 'No requests' } as const;

const rounded = (value: number): string => value.toLocaleString(undefined, { maximumSignificantDigits: 3 });

function Subgraph({ name, composed, problems }: HealthQuery['subgraphs'][number]): ReactNode {
  const [color, state] = !composed
    ? ['red', 'Left out']
    : problems.length > 0
      ? ['orange', 'Degraded']
      : ['teal', 'Healthy'];
  return (
    <Paper withBorder p="sm">
      <Group justify="space-between" gap="xs">
        <Text fw={600} size="sm">
          {name}
        </Text>
        <Badge color={color}>{state}</Badge>
      </Group>
      {problems.map((problem) => (
        <Text key={problem} size="sm" c="dimmed" mt={4}>
          {problem}
        </Text>
      ))}
    </Paper>
  );
}

export function HealthPanels({ subgraphs, traffic }: HealthQuery): ReactNode {
  const total = (key: 'requests' | 'failures'): number => traffic.reduce((sum, it) => sum + it[key], 0);
  const rate = (key: 'requests' | 'failures'): number[] => traffic.map((it) => it[key] / it.seconds);
  const latest = traffic.findLast(({ requests }) => requests > 0);

  return (
    <>
      <Panel title="Subgraphs">
        <SimpleGrid cols={{ base: 1, md: 3 }} spacing="xs">
          {subgraphs.map((subgraph) => (
            <Subgraph key={subgraph.name} {...subgraph} />
          ))}
        </SimpleGrid>
      </Panel>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Panel
          title="Request rate"
          aside={
            <Text size="sm">
              {counted(total('requests'), 'request')}, {total('failures').toLocaleString()} failed
            </Text>
          }
        >
          <Chart
            {...TRAFFIC_LABELS}
            format={(value) => `${rounded(value)} a second`}
            series={[
              { name: 'Requests', color: COLORS.strong, values: rate('requests') },
              { name: 'Failures', color: COLORS.alarm, values: rate('failures') },
            ]}
          />
        </Panel>
        <Panel
          title="Latency"
          aside={latest && <Text size="sm">Latest median {rounded(latest.medianMs)} ms</Text>}
        >
          <Chart
            {...TRAFFIC_LABELS}
            format={(value) => `${rounded(value)} ms`}
            series={[
              { name: '95th percentile', color: COLORS.faint, values: traffic.map((it) => it.p95Ms) },
              { name: 'Median', color: COLORS.strong, values: traffic.map((it) => it.medianMs) },
            ]}
          />
        </Panel>
      </SimpleGrid>
    </>
  );
}
