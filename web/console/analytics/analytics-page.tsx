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
        <TextTable by="searches" rows={report.top} />
        <TextTable by="withoutResults" rows={report.withoutResults} />
        <TextTable by="corrected" rows={report.corrected} />
        <TextTable by="relaxed" rows={report.relaxed} />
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
