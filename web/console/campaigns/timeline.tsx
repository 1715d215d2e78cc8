import { ActionIcon, Button, Card, Group, Select, Text, Title } from '@mantine/core';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useQuery } from '../api/hooks';
import { Entries } from '../entries/generated/entries';
import { DEFAULT_CHANNEL, useChannelIds } from '../entries/use-entries';
import { Loaded } from '../ui/states';
import { CampaignTimeline } from './generated/timeline';
import { monthStart } from './lanes';
import { MONTHS_SHOWN, TimelineChart } from './timeline-chart';
import { writtenCampaign } from './written-campaign';

/** The campaign that a channel serves now: null for none, and undefined until it is known. */
export function useServedCampaign(channel: string): string | null | undefined {
  return useQuery(CampaignTimeline, { channel }).data?.campaignTimeline[0]?.served;
}

export function Timeline(): ReactNode {
  const entries = useQuery(Entries, { section: 'campaigns' }).data?.configEntries;
  const latest = entries
    ?.filter(({ origin }) => origin !== 'DELETED')
    .toSorted((a, b) => b.changedAt.localeCompare(a.changedAt))[0];
  const [chosen, setChosen] = useState<string | null>(null);
  const [shift, setShift] = useState(0);
  const channels = useChannelIds();

  const now = Date.now();
  const channel = chosen ?? writtenCampaign.safeParse(latest?.value).data?.channel ?? DEFAULT_CHANNEL;
  const month = (months: number) => new Date(monthStart(now, shift + months)).toISOString();
  const timeline = useQuery(
    CampaignTimeline,
    { channel, start: month(0), end: month(MONTHS_SHOWN) },
    { keepPrevious: true },
  );
  const served = useServedCampaign(channel);
  if (!latest) return null;

  return (
    <Card>
      <Group justify="space-between" align="start">
        <div>
          <Title order={2}>Timeline</Title>
          <Text role="status" size="sm" c="dimmed" mih="1lh">
            {served !== undefined &&
              `The channel ${channel} now serves ${served ? `“${served}”` : 'no campaign'}.`}
          </Text>
        </div>
        <Group gap="xs" wrap="nowrap">
          <Select
            w={140}
            aria-label="Channel of the timeline"
            allowDeselect={false}
            data={channels}
            value={channel}
            onChange={setChosen}
          />
          <ActionIcon
            variant="default"
            size="input-sm"
            aria-label="Earlier"
            onClick={() => setShift(shift - 1)}
          >
            <ChevronLeft size={16} />
          </ActionIcon>
          <Button variant="default" px="xs" flex="none" onClick={() => setShift(0)}>
            Today
          </Button>
          <ActionIcon
            variant="default"
            size="input-sm"
            aria-label="Later"
            onClick={() => setShift(shift + 1)}
          >
            <ChevronRight size={16} />
          </ActionIcon>
        </Group>
      </Group>
      <Loaded query={timeline}>
        {({ campaignTimeline }) => <TimelineChart segments={campaignTimeline} now={now} />}
      </Loaded>
    </Card>
  );
}
