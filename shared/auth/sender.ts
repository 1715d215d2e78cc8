import { createHmac } from 'node:crypto';
import { isIPv6 } from 'node:net';
import type { FastifyRequest } from 'fastify';
import type { Keystore } from './keystore.js';

/** Lets a service tell the gateway's clients apart, without learning their addresses. */
export const SENDER_HEADER = 'storegraph-sender';

/** An IPv4 address, or the first 64 bits of an IPv6 one, since one subscriber has all the rest to choose from. */
export function networkOf(address: string): string {
  if (!address.includes(':')) return address;
  if (!isIPv6(address) || address.includes('.')) return address.replace(/^::ffff:/i, '');
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...new Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(':');
}

export function pseudonymOf(address: string, [{ secret }]: Keystore): string {
  return createHmac('sha256', secret)
    .update(`${SENDER_HEADER} ${networkOf(address)}`)
    .digest('base64url');
}

/** In a service: the pseudonym that the gateway gave, or else the peer's own network. */
export function senderOf({ headers, ip }: FastifyRequest): string {
  return headers[SENDER_HEADER]?.toString() ?? networkOf(ip);
}
