import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { useQuery } from '../api/hooks';
import { Page } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import { DateRange, useRange } from './date-range';
import { Analytics, type AnalyticsQuery } from './generated/analytics';
import { TextTable } from './text-table';
import { Totals, Trends } from './trends';

function Report({ searchAnalytics: report }: AnalyticsQuery): ReactNode {
  return (
    <>
      <Totals total={report.total} />
      <Trends {...report} />
      <SimpleGrid cols={{ base: 1, lg: 2 }}>
        <TextTable
          title="Top searches"
          rows={report.top}
          by="searches"
          whenEmpty="No searches on these days"
        />
        <TextTable
          title="Searches with no results"
          rows={report.withoutResults}
          by="withoutResults"
          whenEmpty="None on these days"
        />
        <TextTable
          title="Corrected searches"
          rows={report.corrected}
          by="corrected"
          whenEmpty="None on these days"
        />
        <TextTable
          title="Relaxed searches"
          rows={report.relaxed}
          by="relaxed"
          whenEmpty="None on these days"
        />
      </SimpleGrid>
    </>
  );
}

export default function AnalyticsPage(): ReactNode {
  const [range, setRange] = useRange();
  const isComplete = range.from !== '' && range.to !== '';
  const analytics = useQuery(Analytics, range, { keepPrevious: true, enabled: isComplete });
  return (
    <Page
      title="Search analytics"
      description="What shoppers searched for and clicked, by days in UTC. No shopper is recorded."
      actions={<DateRange range={range} onChange={setRange} />}
    >
      {isComplete ? (
        <Loaded query={analytics}>{(data) => <Report {...data} />}</Loaded>
      ) : (
        <Empty title="Choose both dates" />
      )}
    </Page>
  );
}
