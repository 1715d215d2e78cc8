import type { CampaignTimelineQuery } from './generated/timeline';

export type TimelineSegment = CampaignTimelineQuery['campaignTimeline'][number];

export interface Bar {
  readonly start: string;
  readonly end: string;
  readonly isServed: boolean;
}

/** Each campaign's bars, cut only where it starts or stops being served. */
export function lanesOf(segments: readonly TimelineSegment[]): Map<string, Bar[]> {
  const lanes = new Map<string, Bar[]>();
  for (const { start, end, served, running } of segments) {
    for (const id of running) {
      const bars = lanes.get(id) ?? [];
      const last = bars.at(-1);
      const isServed = id === served;
      const continues = last?.end === start && last.isServed === isServed;
      lanes.set(id, continues ? bars.with(-1, { ...last, end }) : [...bars, { start, end, isServed }]);
    }
  }
  return lanes;
}

/** Midnight UTC on the first of the month that is `months` on from that of `time`. */
export function monthStart(time: number, months: number): number {
  const date = new Date(time);
  return Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + months);
}
