import { Badge, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { EntryKind } from '../entries/entry-kind';
import { EntryList } from '../entries/entry-list';
import { ExportSwitch } from '../entries/export-switch';
import { describePeriod } from '../entries/period';
import { PhaseBadge } from '../entries/phase-badge';
import { DEFAULT_CHANNEL } from '../entries/use-entries';
import { counted } from '../ui/format';
import { Page } from '../ui/page';
import { CampaignFields } from './campaign-fields';
import { Timeline, useServedCampaign } from './timeline';
import { type Campaign, writtenCampaign } from './written-campaign';

function CampaignStatus({ value: campaign }: { value: Campaign }): ReactNode {
  const served = useServedCampaign(campaign.channel ?? DEFAULT_CHANNEL);
  if (served === undefined) return null;
  if (served === campaign.id) return <Badge color="teal">Served now</Badge>;
  return <PhaseBadge period={campaign} running={<Badge color="yellow">Running, not served</Badge>} />;
}

function CampaignSummary({ value: campaign }: { value: Campaign }): ReactNode {
  const parts = [
    describePeriod(campaign),
    `Channel ${campaign.channel ?? DEFAULT_CHANNEL}`,
    campaign.view && `View ${campaign.view}`,
    counted(campaign.rules?.length ?? 0, 'rule'),
  ];
  return <Text size="sm">{parts.filter(Boolean).join(' · ')}</Text>;
}

const CAMPAIGNS: EntryKind<Campaign> = {
  section: 'campaigns',
  noun: 'campaign',
  schema: writtenCampaign,
  blank: { id: '' },
  invitation: 'Prepare the rules of a sale or a season ahead of time. They start and stop by themselves.',
  copyOf: (campaign) => ({ ...campaign, id: `${campaign.id} copy` }),
  Status: CampaignStatus,
  Summary: CampaignSummary,
  Fields: CampaignFields,
};

export default function CampaignsPage(): ReactNode {
  return (
    <Page
      title="Campaigns"
      description="Dated rules for a channel. Where several run at once, the shortest is served."
    >
      <Timeline />
      <EntryList kind={CAMPAIGNS} />
      <ExportSwitch />
    </Page>
  );
}
