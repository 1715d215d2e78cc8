import { z } from 'zod';
import { channelNamed, DEFAULT_CHANNEL, noSuchChannel } from '../channels/channels.js';
import type { Scope } from '../channels/scope.js';
import { defineEditableList, type EntrySource, entryName } from '../config/editable.js';
import { endTime, startTime } from '../config/period.js';
import { ruleList, validateRule } from './rule.js';

const campaign = z
  .strictObject({
    id: entryName,
    channel: z.string().default(DEFAULT_CHANNEL),
    start: startTime.optional().describe('Without one, it has always been running.'),
    end: endTime.optional().describe('Without one, it never ends.'),
    view: z.string().min(1).optional().describe("Served in place of the channel's view."),
    rules: ruleList.describe('They join the saved rules, and replace those with the same id.'),
    labels: z.record(z.string(), z.string()).default({}).describe('For a campaign selector to choose by.'),
  })
  .refine(({ start = -Infinity, end = Infinity }) => start < end, {
    path: ['end'],
    error: 'Expected a time after the start',
  });

/** A dated branch of a channel. */
export type Campaign = z.output<typeof campaign>;

export const campaignSettings = defineEditableList('campaigns', campaign, {
  validate: (entries, others) => [
    ...entries
      .filter(({ value }) => !channelNamed(others, value.channel))
      .map(({ id, value }) => ({ id, path: ['channel'], message: noSuchChannel(others, value.channel) })),
    ...entries.flatMap(({ id, value }) =>
      value.rules.flatMap((rule, at) =>
        validateRule(rule, others).map((it) => ({ ...it, id, path: ['rules', at, ...it.path] })),
      ),
    ),
  ],
});

const ascending = (a: number, b: number): number => Number(a > b) - Number(a < b);
const lengthOf = ({ start = -Infinity, end = Infinity }: Campaign): number => end - start;

/** A channel's campaigns, shortest first. Of two equally long, the one that starts later comes first. */
export function campaignsOf(source: EntrySource, channel: string): Campaign[] {
  return source
    .entries(campaignSettings)
    .map(({ value }) => value)
    .filter((it) => it.channel === channel)
    .sort(
      (a, b) => ascending(lengthOf(a), lengthOf(b)) || ascending(b.start ?? -Infinity, a.start ?? -Infinity),
    );
}

export function runningAt(campaigns: readonly Campaign[], time: number): Campaign[] {
  return campaigns.filter(({ start = -Infinity, end = Infinity }) => start <= time && time < end);
}

export function underCampaign(scope: Scope, { id, view }: Campaign): Scope {
  return { ...scope, campaign: id, ...(view !== undefined && { view }) };
}

export interface TimelineSegment {
  readonly start: number;
  readonly end: number;
  /** Shortest first, so the first is the one served. */
  readonly running: readonly Campaign[];
}

/** Cuts the time from `start` to `end` wherever a campaign starts or ends. */
export function timeline(campaigns: readonly Campaign[], start: number, end: number): TimelineSegment[] {
  const cuts = campaigns.flatMap((it) => [it.start ?? start, it.end ?? end]);
  const starts = [...new Set([start, ...cuts])].filter((it) => start <= it && it < end).sort(ascending);
  return starts.map((at, index) => ({
    start: at,
    end: starts[index + 1] ?? end,
    running: runningAt(campaigns, at),
  }));
}
