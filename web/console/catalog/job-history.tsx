import { Anchor, Badge, Modal, Table } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useQuery } from '../api/hooks';
import { formatCount, formatTime } from '../ui/format';
import { Pager } from '../ui/pager';
import { Panel } from '../ui/panel';
import { Empty, Loaded } from '../ui/states';
import { TableHead } from '../ui/table-head';
import { WideTable } from '../ui/wide-table';
import { FeedReport } from './feed-report';
import { type JobFragment, Jobs } from './generated/catalog';

const PAGE_SIZE = 10;
const POLL_MS = 3000;
const TYPES = { full: 'Whole catalog', delta: 'Add and update', index: 'Index' };

function Status({ job: { status, dryRun, progress, report } }: { job: JobFragment }): ReactNode {
  if (status === 'failed') return <Badge color="red">{report?.refused ? 'Refused' : 'Failed'}</Badge>;
  if (status === 'success')
    return dryRun ? <Badge color="gray">Checked</Badge> : <Badge color="teal">Applied</Badge>;
  if (status !== 'running') return <Badge color="yellow">Waiting</Badge>;
  return <Badge>Running, {Math.floor((100 * progress.readBytes) / (progress.totalBytes || 1))}%</Badge>;
}

function summaryOf({ added, changed, removed, rejected }: NonNullable<JobFragment['report']>): string {
  const counts = Object.entries({ added, changed, removed, rejected }).filter(([, count]) => count > 0);
  return counts.map(([name, count]) => `${formatCount(count)} ${name}`).join(', ') || 'No change';
}

export function JobHistory(): ReactNode {
  const [page, setPage] = useState(1);
  const [shown, setShown] = useState<JobFragment>();
  // Fetching one extra row tells whether there is a next page.
  const range = { limit: PAGE_SIZE + 1, offset: (page - 1) * PAGE_SIZE };
  const jobs = useQuery(Jobs, range, { pollMs: POLL_MS, keepPrevious: true });

  const row = (job: JobFragment): ReactNode => (
    <Table.Tr key={job.id}>
      <Table.Td>{formatTime(job.createdAt)}</Table.Td>
      <Table.Td>{job.catalog}</Table.Td>
      <Table.Td>
        {TYPES[job.type]}
        {job.dryRun && ', dry run'}
      </Table.Td>
      <Table.Td>
        <Status job={job} />
      </Table.Td>
      <Table.Td>
        {job.report && (
          <Anchor component="button" size="sm" ta="left" onClick={() => setShown(job)}>
            {summaryOf(job.report)}
          </Anchor>
        )}
      </Table.Td>
    </Table.Tr>
  );

  return (
    <Panel title="Job history">
      <Loaded query={jobs}>
        {({ feedJobs }) =>
          feedJobs.length === 0 && page === 1 ? (
            <Empty title="No jobs yet">Files sent from here or to the feed API are listed for 30 days.</Empty>
          ) : (
            <>
              <WideTable label="Jobs" minWidth={680}>
                <TableHead headings={['Sent', 'Catalog', 'Kind', 'Status', 'Report']} />
                <Table.Tbody>{feedJobs.slice(0, PAGE_SIZE).map(row)}</Table.Tbody>
              </WideTable>
              <Pager label="jobs" page={page} hasNext={feedJobs.length > PAGE_SIZE} onChange={setPage} />
            </>
          )
        }
      </Loaded>
      <Modal
        opened={shown !== undefined}
        onClose={() => setShown(undefined)}
        size="lg"
        title={shown ? `Job of ${formatTime(shown.createdAt)}` : 'Job'}
      >
        {shown?.report && <FeedReport report={shown.report} />}
      </Modal>
    </Panel>
  );
}
