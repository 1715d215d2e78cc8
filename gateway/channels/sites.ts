import { LRUCache } from 'lru-cache';
import { channelNamed, channelSettings, defaultScope } from '../../shared/channels/channels.js';
import { hostNameOf } from '../../shared/channels/host-names.js';
import { hostTable, type Mount } from '../../shared/channels/host-table.js';
import { hostSettings } from '../../shared/channels/hosts.js';
import { baseUrlOf } from '../../shared/channels/links.js';
import type { Scope } from '../../shared/channels/scope.js';
import type { Configuration } from '../../shared/config/configuration.js';
import {
  type Campaign,
  campaignSettings,
  campaignsOf,
  underCampaign,
} from '../../shared/merchandising/campaigns.js';

/** A channel as one host and mount serve it. Its scopes are made once, and shared by all its requests. */
export interface Site {
  readonly scope: Scope;
  /** Shortest first, each with the scope that it is served under. */
  readonly campaigns: readonly Campaign[];
  readonly scopes: ReadonlyMap<Campaign, Scope>;
}

export interface Route {
  /** Undefined when no host and mount match. */
  readonly site: Site | undefined;
  /** The request's path and query, less the mount. */
  readonly below: string;
}

interface KnownOrigin {
  readonly url?: URL;
  readonly host?: string;
  readonly sites: Map<Mount, Site | undefined>;
}

/** Clients choose the host header, so only so many spellings are remembered. */
const MAX_ORIGINS = 1000;
const MAX_ORIGIN_LENGTH = 280;

/** Routes requests to channels by host and path, under the configuration in force. */
export class Sites {
  readonly #config: Configuration;
  readonly #origins = new LRUCache<string, KnownOrigin>({ max: MAX_ORIGINS });
  #fallback: Site | undefined;

  constructor(config: Configuration) {
    this.#config = config;
    const forget = () => {
      this.#origins.clear();
      this.#fallback = undefined;
    };
    config.onChange(channelSettings, forget);
    config.onChange(hostSettings, forget);
    config.onChange(campaignSettings, forget);
  }

  /** The default channel, on no host in particular. */
  get fallback(): Site {
    this.#fallback ??= this.#siteOf(defaultScope(this.#config));
    return this.#fallback;
  }

  route(origin: string, path: string): Route {
    const { url, host, sites } = this.#known(origin.length > MAX_ORIGIN_LENGTH ? '' : origin);
    const match = host === undefined ? undefined : hostTable(this.#config).match(host, path);
    if (!url || !match) return { site: undefined, below: path };
    const { mount, below } = match;
    if (!sites.has(mount)) sites.set(mount, this.#mounted(mount, url));
    const site = sites.get(mount);
    return { site, below: site ? below : path };
  }

  #known(origin: string): KnownOrigin {
    let known = this.#origins.get(origin);
    if (!known) {
      const url = URL.canParse(origin) ? new URL(origin) : undefined;
      known = { url, host: url && hostNameOf(url), sites: new Map() };
      this.#origins.set(origin, known);
    }
    return known;
  }

  #mounted(mount: Mount, asked: URL): Site | undefined {
    const channel = channelNamed(this.#config, mount.channel);
    const route = { hostGroup: mount.group, baseUrl: baseUrlOf(mount, asked) };
    return channel && this.#siteOf({ channel: mount.channel, ...channel, ...route });
  }

  #siteOf(scope: Scope): Site {
    const campaigns = campaignsOf(this.#config, scope.channel);
    return { scope, campaigns, scopes: new Map(campaigns.map((it) => [it, underCampaign(scope, it)])) };
  }
}
