import type { ReactNode } from 'react';
import { useQuery } from '../api/hooks';
import { Page } from '../ui/page';
import { Loaded } from '../ui/states';
import { Health } from './generated/overview';
import { HealthPanels } from './health';

const POLL_MS = 5000;

export default function OverviewPage(): ReactNode {
  const health = useQuery(Health, {}, { pollMs: POLL_MS });

  return (
    <Page
      title="Overview"
      description="Health and traffic, as the server process that answers this page sees them."
    >
      <Loaded query={health}>{(data) => <HealthPanels {...data} />}</Loaded>
    </Page>
  );
}
