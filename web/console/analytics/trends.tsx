import { Card, SimpleGrid, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Chart, COLORS } from '../ui/chart';
import { formatCount, formatUtcDay } from '../ui/format';
import { Panel } from '../ui/panel';
import { formatPosition, formatShare } from './figures';
import type { AnalyticsQuery, FiguresFragment } from './generated/analytics';

export function Totals({ total }: { total: FiguresFragment }): ReactNode {
  const shareOf = (count: number) => formatShare(total.searches > 0 ? count / total.searches : null);
  const figures = {
    Searches: formatCount(total.searches),
    'No results': shareOf(total.withoutResults),
    Corrected: shareOf(total.corrected),
    Relaxed: shareOf(total.relaxed),
    'Click rate': formatShare(total.clickRate),
    'Click position': formatPosition(total.clickPosition),
  };
  return (
    <SimpleGrid component="dl" m={0} cols={{ base: 2, sm: 3, lg: 6 }}>
      {Object.entries(figures).map(([name, value]) => (
        <Card key={name}>
          <Text component="dt" size="sm" c="dimmed">
            {name}
          </Text>
          <Text component="dd" fz={24} fw={600}>
            {value}
          </Text>
        </Card>
      ))}
    </SimpleGrid>
  );
}

export function Trends({ from, to, days }: AnalyticsQuery['searchAnalytics']): ReactNode {
  const ends = [formatUtcDay(from), formatUtcDay(to)] as const;
  const series = (name: string, color: string, figure: keyof FiguresFragment) => ({
    name,
    color,
    values: days.map(({ figures }) => figures[figure] ?? 0),
  });
  return (
    <SimpleGrid cols={{ base: 1, md: 3 }}>
      <Panel title="Searches a day">
        <Chart
          ends={ends}
          whenEmpty="No searches"
          format={formatCount}
          series={[
            series('All', COLORS.faint, 'searches'),
            series('No results', COLORS.alarm, 'withoutResults'),
          ]}
        />
      </Panel>
      <Panel title="Click rate">
        <Chart
          ends={ends}
          whenEmpty="No clicks"
          format={formatShare}
          series={[series('Clicks for each search', COLORS.strong, 'clickRate')]}
        />
      </Panel>
      <Panel title="Click position">
        <Chart
          ends={ends}
          whenEmpty="No clicks"
          format={formatPosition}
          series={[series('Mean, lower is better', COLORS.strong, 'clickPosition')]}
        />
      </Panel>
    </SimpleGrid>
  );
}
