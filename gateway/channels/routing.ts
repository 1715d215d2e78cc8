import type { IncomingMessage } from 'node:http';
import proxyAddr from '@fastify/proxy-addr';
import type { FastifyReply, FastifyRequest, FastifyServerOptions } from 'fastify';
import { RETURN_URL_HEADER } from '../../shared/auth/caller.js';
import { baseUrlOfChannel } from '../../shared/channels/links.js';
import type { Scope } from '../../shared/channels/scope.js';
import type { Configuration } from '../../shared/config/configuration.js';
import { quote, StoregraphError } from '../../shared/errors.js';
import { runningAt } from '../../shared/merchandising/campaigns.js';
import { previewScope } from '../../shared/merchandising/preview.js';
import type { Platform } from '../../shared/platform.js';
import { asksForPreview, previewIn } from './preview-headers.js';
import { loadSelector } from './selector.js';
import { trustProxySetting, unmatchedHostSetting } from './settings.js';
import { type Site, Sites } from './sites.js';

export const CAMPAIGN_HEADER = 'storegraph-campaign';

/** Answered on any host, with no channel routing, so no setting can lock out an operator or a payment provider. */
const HOSTLESS =
  /^\/+(admin|dataconnect|healthz|metrics|readyz)(?=[/?]|$)|^\/payments\/(callback\/[^/?]+|return)(?=\?|$)/;

/** A REST request is passed on with its dot segments resolved, so `/healthz/../signin` is `/signin`. */
const CLIMBS = /^[^?]*[/\\](\.|%2e){2}([/\\?#]|$)/i;

const isHostless = (url: string): boolean => HOSTLESS.test(url) && !CLIMBS.test(url);

/** Not served below a mount, which would bypass a proxy that blocks them by path. */
const NEVER_MOUNTED = /^\/(admin|metrics)\b/;

const SITE = Symbol('site');
const SCOPE = Symbol('scope');

/** On the request and not in a WeakMap, whose short-lived keys are costly to collect. */
type RoutedRequest = IncomingMessage & { [SITE]?: Site; [SCOPE]?: Scope };

const routed = ({ raw }: FastifyRequest): RoutedRequest => raw;

export interface ChannelRouting {
  /** For the gateway's Fastify instance: they strip the mount before a route is looked up. */
  readonly serverOptions: Pick<FastifyServerOptions, 'rewriteUrl' | 'trustProxy'>;
  /** An `onRequest` hook, which works out the scope or refuses the request. */
  admit(request: FastifyRequest, reply: FastifyReply, done: (error?: Error) => void): void;
  scopeOf(request: FastifyRequest): Scope;
}

export async function channelRouting({ config, adminKeys, log }: Platform): Promise<ChannelRouting> {
  const choose = await loadSelector(config, log);
  const trust = trustedProxyCheck(config);
  const sites = new Sites(config);

  function rewriteUrl(request: RoutedRequest): string {
    const { url = '/' } = request;
    if (isHostless(url)) return url;
    const { site, below } = sites.route(originOf(request, trust), url);
    if (!site) return url;
    request[SITE] = site;
    return below.startsWith('/') ? below : `/${below}`;
  }

  function siteOf(request: FastifyRequest): Site {
    const { raw, url } = request;
    const site = routed(request)[SITE];
    if (site || config.get(unmatchedHostSetting) === 'default') return site ?? sites.fallback;
    const asked = originOf(raw, trust) + url.split('?')[0];
    throw new StoregraphError('NOT_FOUND', `No channel is served at ${quote(asked)}.`);
  }

  function liveScope({ scope, campaigns, scopes }: Site, request: FastifyRequest): Scope {
    const served = campaigns.length > 0 && choose(runningAt(campaigns, Date.now()), request);
    return (served && scopes.get(served)) || scope;
  }

  async function previewedScope({ scope }: Site, request: FastifyRequest): Promise<Scope> {
    const preview = await previewIn(request.headers, adminKeys);
    const channel = preview.channel ?? (preview.campaign ? undefined : scope.channel);
    const previewed = previewScope(config, { ...preview, channel }, (running) => choose(running, request));
    const baseUrl = baseUrlOfChannel(config, scope, previewed.channel);
    return { ...previewed, ...(baseUrl && { hostGroup: scope.hostGroup, baseUrl }) };
  }

  function admit(request: FastifyRequest, reply: FastifyReply, done: (error?: Error) => void): void {
    const { originalUrl, url, headers } = request;
    if (isHostless(originalUrl)) {
      done();
      return;
    }
    if (url !== originalUrl && NEVER_MOUNTED.test(request.routeOptions.url ?? '')) {
      throw new StoregraphError('NOT_FOUND', 'This route is served at the root alone, not under a mount.');
    }

    function proceedIn(scope: Scope): void {
      routed(request)[SCOPE] = scope;
      if (scope.campaign) reply.header(CAMPAIGN_HEADER, encodeURIComponent(scope.campaign));
      done();
    }
    const site = siteOf(request);
    if (headers.authorization) headers[RETURN_URL_HEADER] = returnUrlOf(request.raw, trust);
    // Only a preview waits, since a promise in a hook is a measurable part of a cache hit.
    if (asksForPreview(headers)) previewedScope(site, request).then(proceedIn, done);
    else proceedIn(liveScope(site, request));
  }

  return {
    serverOptions: { rewriteUrl, trustProxy: trust },
    admit,
    scopeOf: (request) => routed(request)[SCOPE] ?? sites.fallback.scope,
  };
}

/** Whether the peer at an address, so many hops away, is one of the shop's proxies. */
type TrustedProxyCheck = (address: string, hop: number) => boolean;

function trustedProxyCheck(config: Configuration): TrustedProxyCheck {
  const compile = (setting: boolean | string[]): TrustedProxyCheck =>
    typeof setting === 'boolean' ? () => setting : proxyAddr.compile(setting);
  let trust = compile(config.get(trustProxySetting));
  config.onChange(trustProxySetting, (setting) => {
    trust = compile(setting);
  });
  return (address, hop) => trust(address, hop);
}

/** A proxy appends to what the client sent, so only the last value is its own. */
function lastOf(header: string | string[] | undefined): string | undefined {
  return header?.toString().split(',').at(-1)?.trim() || undefined;
}

/** The scheme, host and port that the client asked for, as it or a trusted proxy spelt them. */
function originOf({ headers, socket }: IncomingMessage, trust: TrustedProxyCheck): string {
  const [host, scheme] = [lastOf(headers['x-forwarded-host']), lastOf(headers['x-forwarded-proto'])];
  const forwarded = Boolean(host ?? scheme) && trust(socket.remoteAddress ?? '', 0);
  const secure = forwarded && scheme?.toLowerCase() === 'https';
  return `${secure ? 'https' : 'http'}://${(forwarded && host) || headers.host || ''}`;
}

/** The site that a browser calls from. A storefront's server names none, which leaves a page of our own. */
function returnUrlOf(request: IncomingMessage, trust: TrustedProxyCheck): string {
  const { origin = '' } = request.headers;
  return /^https?:\/\//.test(origin) ? `${origin}/` : `${originOf(request, trust)}/payments/return`;
}
