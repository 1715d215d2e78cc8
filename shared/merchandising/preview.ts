import { channelNamed, DEFAULT_CHANNEL, noSuchChannel } from '../channels/channels.js';
import type { Scope } from '../channels/scope.js';
import type { EntrySource } from '../config/editable.js';
import { quote, StoregraphError } from '../errors.js';
import { type Campaign, campaignSettings, campaignsOf, runningAt, underCampaign } from './campaigns.js';

export interface Preview {
  /** By default the campaign's channel, else `default`. */
  readonly channel?: string;
  /** Served whether or not it is running. Null serves none, and without it the time decides. */
  readonly campaign?: string | null;
  /** Epoch milliseconds. By default now, or the nearest moment at which the campaign runs. */
  readonly at?: number;
}

function campaignNamed(source: EntrySource, id: string): Campaign {
  const found = source.entries(campaignSettings).find(({ value }) => value.id === id);
  if (!found) throw new StoregraphError('BAD_USER_INPUT', `There is no campaign ${quote(id)}.`);
  return found.value;
}

/** The scope that a shopper would get. `choose` picks among the running campaigns, which come shortest first. */
export function previewScope(
  source: EntrySource,
  preview: Preview,
  choose: (running: readonly Campaign[]) => Campaign | undefined = ([shortest]) => shortest,
): Scope {
  const named = typeof preview.campaign === 'string' ? campaignNamed(source, preview.campaign) : undefined;
  const name = preview.channel ?? named?.channel ?? DEFAULT_CHANNEL;
  const channel = channelNamed(source, name);
  if (!channel) throw new StoregraphError('BAD_USER_INPUT', noSuchChannel(source, name));
  if (named && named.channel !== name) {
    const mismatch = `The campaign ${quote(named.id)} is of the channel ${quote(named.channel)}, not ${quote(name)}.`;
    throw new StoregraphError('BAD_USER_INPUT', mismatch);
  }

  const { start = -Infinity, end = Infinity } = named ?? {};
  const previewAt = preview.at ?? Math.min(Math.max(Date.now(), start), end - 1);
  const served =
    preview.campaign === undefined ? choose(runningAt(campaignsOf(source, name), previewAt)) : named;
  const scope = { channel: name, ...channel, previewAt };
  return served ? underCampaign(scope, served) : scope;
}
