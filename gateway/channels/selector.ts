import type { IncomingHttpHeaders } from 'node:http';
import type { Configuration } from '../../shared/config/configuration.js';
import type { Log } from '../../shared/log.js';
import type { Campaign } from '../../shared/merchandising/campaigns.js';
import { loadModule } from '../../shared/plugins/load-module.js';
import { campaignSelectorSetting } from './settings.js';

export type RunningCampaign = Readonly<
  Pick<Campaign, 'id' | 'channel' | 'start' | 'end' | 'view' | 'labels'>
>;

interface SelectorRequest {
  readonly headers: Readonly<IncomingHttpHeaders>;
  readonly ip: string;
}

/** Returns one of a channel's running campaigns, which come shortest first, or nothing to serve none. */
export type CampaignSelector = (
  running: readonly RunningCampaign[],
  request: SelectorRequest,
) => RunningCampaign | null | undefined;

export type ChooseCampaign = (running: readonly Campaign[], request: SelectorRequest) => Campaign | undefined;

const isSelector = (value: unknown): value is CampaignSelector => typeof value === 'function';

const LOG_EVERY_MS = 60_000;

/** A faulty selector must not take the shop down, so the shortest campaign is served in its place. */
function guarded(select: CampaignSelector, log: Log): ChooseCampaign {
  let loggedAt = 0;
  return (running, { headers, ip }) => {
    if (running.length === 0) return undefined;
    try {
      const choice = select([...running], { headers, ip });
      // Left alone, the rejection of an async selector would end the process.
      if (choice instanceof Promise) choice.catch(() => undefined);
      const chosen = running.find(({ id }) => id === choice?.id);
      if (choice && !chosen)
        throw new Error('It must return one of the running campaigns, and not a promise.');
      return chosen;
    } catch (err) {
      if (Date.now() - loggedAt > LOG_EVERY_MS) {
        loggedAt = Date.now();
        log.error({ err }, 'The campaign selector failed');
      }
      return running[0];
    }
  };
}

export async function loadSelector(config: Configuration, log: Log): Promise<ChooseCampaign> {
  const module = config.get(campaignSelectorSetting)?.module;
  if (module === undefined) return ([shortest]) => shortest;
  return loadModule(config, ['campaignSelector', 'module'], module, ({ default: select }) => {
    if (!isSelector(select)) throw new Error('its default export is not a function.');
    return guarded(select, log);
  });
}
