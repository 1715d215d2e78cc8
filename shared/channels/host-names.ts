import { isIP, isIPv6 } from 'node:net';

export const ANY_HOST = '*';

const HOST_NAME = /^(\[[\da-f:]+\]|[\w-]+(\.[\w-]+)*)$/;

/** The longest name that DNS allows. */
const MAX_LENGTH = 253;

/** A host as a URL spells it (lower case, Punycode, IPv6 in brackets), without a final dot. */
export function hostNameOf({ hostname }: URL): string | undefined {
  const name = hostname.replace(/\.$/, '');
  return name.length <= MAX_LENGTH && HOST_NAME.test(name) ? name : undefined;
}

/** The one spelling of a configured host: a name, an address, `*.name` or `*`. Undefined when it is none. */
export function hostPattern(written: string): string | undefined {
  if (written === ANY_HOST) return written;
  const wildcard = written.startsWith('*.') ? '*.' : '';
  const host = isIPv6(written) ? `[${written}]` : written.slice(wildcard.length);
  if (/[/\\?#@\s]|:\d*$/.test(host) || !URL.canParse(`http://${host}`)) return undefined;
  const name = hostNameOf(new URL(`http://${host}`));
  return name && wildcard + name;
}

function parentDomains(host: string): string[] {
  if (isIP(host)) return [];
  const labels = host.split('.');
  return labels.slice(1).map((_, index) => labels.slice(index + 1).join('.'));
}

/** The patterns that match a host, best first. */
export function patternsMatching(host: string): string[] {
  return [host, ...parentDomains(host).map((domain) => `*.${domain}`), ANY_HOST];
}

/** The host and all that it inherits from, nearest first. */
export function lineageOf(host: string): string[] {
  return [host, ...parentDomains(host).flatMap((domain) => [`*.${domain}`, domain]), ANY_HOST];
}
