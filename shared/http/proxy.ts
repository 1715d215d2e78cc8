import { BlockList, isIP } from 'node:net';
import { StoregraphError } from '../errors.js';

const familyOf = (address: string) => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

/** `range` is an address, or a block in CIDR notation. */
function isInRange(host: string, range: string): boolean {
  const [network = '', length] = range.split('/');
  if (!isIP(host) || !isIP(network)) return false;
  const bits = isIP(network) === 6 ? 128 : 32;
  const prefix = Number(length || bits);
  if (!Number.isInteger(prefix) || prefix < 0 || prefix > bits) return false;
  const block = new BlockList();
  block.addSubnet(network, prefix, familyOf(network));
  return block.check(host, familyOf(host));
}

/** An entry of NO_PROXY: `*`, a domain with its subdomains, an address or a CIDR block, with or without a port. */
function covers(entry: string, host: string, port: string): boolean {
  const [, name = entry, onlyPort = port] =
    /^\[(.+)\](?::(\d+))?$/.exec(entry) ?? /^([^:]+):(\d+)$/.exec(entry) ?? [];
  if (onlyPort !== port) return false;
  if (name === '*') return true;
  if (isIP(host)) return isInRange(host, name);
  return `.${host}`.endsWith(`.${name.replace(/^\*?\.|\.$/g, '')}`);
}

/** A proxy would take these for its own machine, or could not resolve them: a Compose service has no dot. */
function isLocal(host: string): boolean {
  if (isIP(host)) return host.startsWith('127.') || host === '::1';
  return !host.includes('.') || host.endsWith('.localhost');
}

/** The proxy that the environment names for a URL. As for curl, a lower-case variable beats its upper-case twin. */
export function proxyFor({ protocol, hostname, port }: URL, env: NodeJS.ProcessEnv): string | undefined {
  const variable = protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const written = (env[variable.toLowerCase()] || env[variable])?.trim();
  if (!written) return undefined;

  const host = hostname.replace(/^\[|\]$|\.$/g, '');
  const exceptions = (env.no_proxy || env.NO_PROXY || '').toLowerCase().match(/[^\s,]+/g) ?? [];
  const actualPort = port || (protocol === 'https:' ? '443' : '80');
  if (isLocal(host) || exceptions.some((entry) => covers(entry, host, actualPort))) return undefined;

  const proxy = written.includes('://') ? written : `http://${written}`;
  if (/^https?:/i.test(proxy) && URL.canParse(proxy)) return proxy;
  throw new StoregraphError('CONFIGURATION_INVALID', `${variable} is not an http:// or https:// URL.`);
}
