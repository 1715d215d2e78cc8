import { Alert, Button, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useHasRole } from '../../api/identity';
import { counted } from '../../ui/format';
import { FeedReport } from '../feed-report';
import type { JobFragment, ReportFragment } from '../generated/catalog';
import type { Feed } from './send-feed';

function Verdict({ feed, report }: { feed: Feed; report: ReportFragment }): ReactNode {
  const { refused, added, changed, removed, records } = report;
  if (refused) {
    return (
      <Alert color="red">
        {feed.dryRun ? 'This file would be refused.' : 'The file was refused.'} Nothing has changed.
      </Alert>
    );
  }
  if (!feed.dryRun) {
    return (
      <Alert color="teal" role="status">
        Imported. The catalog “{feed.catalog}” now holds {counted(records, 'record')}, ready to be searched.
      </Alert>
    );
  }
  return (
    <Alert color={removed > 0 ? 'orange' : 'indigo'} role="status">
      {added + changed + removed === 0
        ? 'The catalog already matches this file.'
        : 'This is a dry run: nothing changes until you apply it.'}
      {removed > 0 && ` Applying it removes ${counted(removed, 'record')}.`}
    </Alert>
  );
}

interface ImportResultProps {
  readonly feed: Feed;
  readonly job: JobFragment;
  readonly onSend: (feed: Feed) => void;
}

/** The result of a dry run or an import, and the next action. */
export function ImportResult({ feed, job: { report }, onSend }: ImportResultProps): ReactNode {
  const mayTune = useHasRole('merchandiser');
  if (!report) return <Alert color="red">The job failed before the file was read. Send it again.</Alert>;
  // Forcing would skip what could not be read, so it is offered only where everything was.
  const mayForce = report.rejected === 0 && report.errors.some(({ code }) => code === 'TOO_MANY_REMOVED');

  return (
    <>
      <Verdict feed={feed} report={report} />
      <FeedReport report={report}>
        <Group gap="xs">
          {feed.dryRun && !report.refused && (
            <Button onClick={() => onSend({ ...feed, dryRun: false })}>Apply</Button>
          )}
          {mayForce && (
            <Button
              color="red"
              variant="outline"
              onClick={() => onSend({ ...feed, force: true, dryRun: true })}
            >
              Check again without the safety limits
            </Button>
          )}
          {!feed.dryRun && !report.refused && mayTune && (
            <Button component={Link} href="~/admin/search">
              Search it in the workbench
            </Button>
          )}
        </Group>
      </FeedReport>
    </>
  );
}
