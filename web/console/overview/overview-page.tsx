import { SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { useQuery } from '../api/hooks';
import { useHasRole } from '../api/identity';
import { Page } from '../ui/page';
import { Loaded } from '../ui/states';
import { Health } from './generated/overview';
import { HealthPanels } from './health';
import { FailedSearchesPanel, LowStockPanel, TradePanels } from './shop-panels';

const POLL_MS = 5000;

function ServerPanels(): ReactNode {
  const health = useQuery(Health, {}, { pollMs: POLL_MS });
  return <Loaded query={health}>{(data) => <HealthPanels {...data} />}</Loaded>;
}

export default function OverviewPage(): ReactNode {
  const [seesOrders, seesSearch, seesMetrics] = [
    useHasRole('orders'),
    useHasRole('merchandiser'),
    useHasRole('metrics'),
  ];
  return (
    <Page title="Overview" description="How the shop is doing, and what waits for you.">
      {seesOrders && <TradePanels />}
      {(seesOrders || seesSearch) && (
        <SimpleGrid cols={{ base: 1, md: 2 }}>
          <LowStockPanel />
          {seesSearch && <FailedSearchesPanel />}
        </SimpleGrid>
      )}
      {(seesMetrics || seesSearch) && <ServerPanels />}
    </Page>
  );
}
