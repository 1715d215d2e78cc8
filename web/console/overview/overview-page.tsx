import type { ReactNode } from 'react';
import { useQuery } from '../api/hooks';
import { useHasRole } from '../api/identity';
import { Page } from '../ui/page';
import { Loaded } from '../ui/states';
import { Health, Searches } from './generated/overview';
import { HealthPanels } from './health';
import { SearchCounts } from './search-counts';

const POLL_MS = 5000;

export default function OverviewPage(): ReactNode {
  const maySeeSearches = useHasRole('merchandiser');
  const health = useQuery(Health, {}, { pollMs: POLL_MS });
  const searches = useQuery(Searches, {}, { pollMs: POLL_MS, enabled: maySeeSearches });

  return (
    <Page
      title="Overview"
      description="Health and traffic, as the server process that answers this page sees them."
    >
      <Loaded query={health}>{(data) => <HealthPanels {...data} />}</Loaded>
      {maySeeSearches && <Loaded query={searches}>{(data) => <SearchCounts {...data} />}</Loaded>}
    </Page>
  );
}
