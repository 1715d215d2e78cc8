import type { IncomingHttpHeaders } from 'node:http';
import { unescape as percentDecoded } from 'node:querystring';
import type { AdminKeys } from '../../shared/auth/admin-keys.js';
import { requireRole } from '../../shared/auth/roles.js';
import { startTime } from '../../shared/config/period.js';
import { StoregraphError } from '../../shared/errors.js';
import { parseInput } from '../../shared/http/input.js';
import type { Preview } from '../../shared/merchandising/preview.js';

/** The key has a header of its own, which leaves `authorization` free for a shopper's token. */
export const PREVIEW_KEY_HEADER = 'storegraph-preview-key';
const CHANNEL = 'storegraph-preview-channel';
const CAMPAIGN = 'storegraph-preview-campaign';
const AT = 'storegraph-preview-at';

export function asksForPreview(headers: IncomingHttpHeaders): boolean {
  return (headers[PREVIEW_KEY_HEADER] ?? headers[CHANNEL] ?? headers[CAMPAIGN] ?? headers[AT]) !== undefined;
}

export async function previewIn(headers: IncomingHttpHeaders, adminKeys: AdminKeys): Promise<Preview> {
  const [key, channel, campaign, at] = [PREVIEW_KEY_HEADER, CHANNEL, CAMPAIGN, AT].map((name) =>
    headers[name]?.toString(),
  );
  if (!key)
    throw new StoregraphError(
      'ADMIN_KEY_INVALID',
      `A preview needs an admin key in the header ${PREVIEW_KEY_HEADER}.`,
    );
  // A REST request is passed on with its headers, perhaps to a service that is not ours.
  delete headers[PREVIEW_KEY_HEADER];
  requireRole(await adminKeys.authenticate(`Bearer ${key}`), ['merchandiser']);
  return {
    channel: channel ? percentDecoded(channel) : undefined,
    campaign: campaign === undefined ? undefined : percentDecoded(campaign) || null,
    at: at ? parseInput(startTime, at, `The header ${AT}`) : undefined,
  };
}
