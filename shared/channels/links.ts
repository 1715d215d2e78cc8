import type { EntrySource } from '../config/editable.js';
import { ANY_HOST, hostNameOf, patternsMatching } from './host-names.js';
import { hostTable, type Match, type Mount } from './host-table.js';
import { segmentsOf } from './hosts.js';
import type { Scope } from './scope.js';

const isWildcard = ({ pattern }: Mount): boolean => pattern.startsWith('*');

/** What a mount's links start with. Whatever its settings leave open is taken from the URL that was asked. */
export function baseUrlOf(mount: Mount, asked: URL): string {
  const { scheme, port, showPort = true, contextPath = '', showContextPath = true } = mount.links;
  const host = isWildcard(mount) ? hostNameOf(asked) : mount.pattern;
  const base = new URL(`${scheme ? `${scheme}:` : asked.protocol}//${host}`);
  // A shop that sets the scheme has a proxy in front, whose port is not the one that was asked.
  if (showPort) base.port = String(port ?? (scheme ? '' : asked.port));
  return [base.origin, ...(showContextPath ? segmentsOf(contextPath) : []), ...mount.segments].join('/');
}

/** Where the scope's own host group serves a channel: on the same host if it can, else on a named one. */
export function baseUrlOfChannel(source: EntrySource, scope: Scope, channel: string): string | undefined {
  if (channel === scope.channel || scope.baseUrl === undefined) return scope.baseUrl;
  const here = new URL(scope.baseUrl);
  const mounts = hostTable(source).mounts.filter(
    (it) => it.group === scope.hostGroup && it.channel === channel,
  );
  const [near] = patternsMatching(here.hostname).flatMap((it) =>
    mounts.filter(({ pattern }) => pattern === it),
  );
  const mount = near ?? mounts.find((it) => !isWildcard(it));
  return mount && baseUrlOf(mount, here);
}

const ABSOLUTE = /^([a-z][a-z\d+.-]*:|\/\/)/i;

/** The mount that an absolute URL lies under. `*` matches every host on the web, and so claims none. */
function placeOf(source: EntrySource, url: string, base: string): Match | undefined {
  if (!URL.canParse(url, base)) return undefined;
  const parsed = new URL(url, base);
  const host = /^https?:$/.test(parsed.protocol) ? hostNameOf(parsed) : undefined;
  if (host === undefined) return undefined;
  const match = hostTable(source).match(host, parsed.pathname + parsed.search + parsed.hash);
  return match?.mount.pattern === ANY_HOST ? undefined : match;
}

const join = (base: string | undefined, path: string) => base && `${base}/${path.replace(/^\//, '')}`;

/**
 * The link to a product's or article's `url`, on the scope's channel or on another one. It never leaves the
 * scope's host group, so it is undefined for a channel that the group does not serve.
 */
export function linkTo(
  source: EntrySource,
  scope: Scope,
  url: string | null | undefined,
  channel: string = scope.channel,
): string | undefined {
  if (!url) return undefined;
  const isOwn = channel === scope.channel;
  if (scope.baseUrl === undefined) return isOwn ? url : undefined;
  const base = baseUrlOfChannel(source, scope, channel);
  if (!ABSOLUTE.test(url)) return join(base, url);

  const place = placeOf(source, url, scope.baseUrl);
  if (!place || (isOwn && place.mount.group === scope.hostGroup)) return url;
  const counterpart = isOwn ? baseUrlOfChannel(source, scope, place.mount.channel) : undefined;
  return join(counterpart ?? base, place.below);
}

/** Resolves a field `url(channel: String)`, on an object whose `url` is as its feed gave it. */
export function linkResolver(source: EntrySource) {
  return (
    { url }: { readonly url?: string | null },
    { channel }: { readonly channel?: string | null },
    { scope }: { readonly scope: Scope },
  ): string | null => linkTo(source, scope, url, channel ?? undefined) ?? null;
}
