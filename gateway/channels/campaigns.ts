import type { AdminCaller } from '../../shared/auth/caller.js';
import { channelNamed, noSuchChannel } from '../../shared/channels/channels.js';
import type { EntrySource } from '../../shared/config/editable.js';
import { endTime, startTime } from '../../shared/config/period.js';
import { StoregraphError } from '../../shared/errors.js';
import { type GraphModule, readSdl } from '../../shared/graphql/module.js';
import { parseInput } from '../../shared/http/input.js';
import { campaignsOf, timeline } from '../../shared/merchandising/campaigns.js';
import { previewScope } from '../../shared/merchandising/preview.js';
import type { Resolvers } from '../generated/admin.js';

const DEFAULT_SPAN_MS = 90 * 86_400_000;

const iso = (time: number): string => new Date(time).toISOString();

export function campaignsModule(config: EntrySource): GraphModule {
  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      campaignTimeline(_, { channel, ...period }) {
        if (!channelNamed(config, channel))
          throw new StoregraphError('BAD_USER_INPUT', noSuchChannel(config, channel));
        const from = period.start ? parseInput(startTime, period.start, 'The start') : Date.now();
        const to = period.end ? parseInput(endTime, period.end, 'The end') : from + DEFAULT_SPAN_MS;
        if (to <= from) throw new StoregraphError('BAD_USER_INPUT', 'The end must come after the start.');
        return timeline(campaignsOf(config, channel), from, to).map(({ start, end, running }) => ({
          start: iso(start),
          end: iso(end),
          served: running[0]?.id,
          running: running.map(({ id }) => id),
        }));
      },
      previewScope(_, { channel, campaign, at }) {
        const { previewAt = Date.now(), ...scope } = previewScope(config, {
          channel: channel ?? undefined,
          campaign: campaign ?? undefined,
          at: at ? parseInput(startTime, at, 'The time') : undefined,
        });
        return { ...scope, at: iso(previewAt) };
      },
    },
  };
  return { typeDefs: readSdl('./campaigns.admin.graphql', import.meta.url), resolvers };
}
