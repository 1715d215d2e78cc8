// The link in an order's mails is a capability URL: whoever has it may read that order, on any device.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { ANY_HOST } from '../../../shared/channels/host-names.js';
import { hostTable } from '../../../shared/channels/host-table.js';
import type { Scope } from '../../../shared/channels/scope.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import { shopSettings } from '../mail/settings.js';
import type { Order } from './order.js';
import { orderSettings } from './settings.js';

export const newAccessKey = (): string => randomBytes(18).toString('base64url');

export function isAccessKeyOf({ accessKey }: Order, given: string): boolean {
  const [expected, actual] = [Buffer.from(accessKey ?? ''), Buffer.from(given)];
  return expected.length > 0 && expected.length === actual.length && timingSafeEqual(expected, actual);
}

/**
 * The storefront that an order is placed in. Under the host `*` the request's own Host header makes the base URL,
 * and a stranger could have a link to their site mailed, so there only the mount's path is kept.
 */
export function siteUrlOf(
  config: Configuration,
  { baseUrl }: Scope,
  ownUrl: string | undefined,
): string | undefined {
  const asked = baseUrl === undefined ? undefined : new URL(baseUrl);
  const pattern = asked && hostTable(config).match(asked.hostname, asked.pathname)?.mount.pattern;
  if (pattern && pattern !== ANY_HOST) return baseUrl;
  const home = config.get(shopSettings).url ?? ownUrl;
  return home && `${home.replace(/\/$/, '')}${asked?.pathname.replace(/\/$/, '') ?? ''}`;
}

/** The key is in the fragment, which reaches no server's log. */
export function orderLink(config: Configuration, { id, accessKey, siteUrl }: Order): string | undefined {
  const pattern =
    config.get(orderSettings).orderUrl ?? (siteUrl && `${siteUrl}/orders/{orderId}#key={accessKey}`);
  return accessKey && pattern?.replaceAll('{orderId}', id).replaceAll('{accessKey}', accessKey);
}
