import { z } from 'zod';
import {
  type ConfigEntry,
  defineEditableGroups,
  type EntrySource,
  type ValidationIssue,
} from '../config/editable.js';
import { quote } from '../errors.js';
import { channelNamed, noSuchChannel } from './channels.js';
import { hostPattern } from './host-names.js';

/** A mount of one of these names would hide the route, and could lock an admin out. */
const ROUTES = 'admin api dataconnect demo graphiql graphql healthz metrics readyz signin signout'.split(' ');

export const segmentsOf = (path: string): string[] => path.split('/').filter(Boolean);

const path = z
  .string()
  .regex(/^\/$|^(\/[\w~-][\w.~-]*)+\/?$/, 'Expected a path such as /jp or /ca/fr')
  .refine(
    (it) =>
      !segmentsOf(it)
        .slice(0, 1)
        .some((first) => ROUTES.includes(first)),
    {
      error: `A path may not start with the name of a route: ${ROUTES.join(', ')}`,
    },
  );

const linkSettings = z.object({
  scheme: z.enum(['http', 'https']).optional(),
  port: z.int().min(1).max(65_535).optional(),
  showPort: z.boolean().optional(),
  contextPath: path.optional().describe('Comes before the mount in links, and may do so in requests.'),
  showContextPath: z.boolean().optional(),
});

export type LinkSettings = z.output<typeof linkSettings>;

const SETTING_NAMES = Object.keys(linkSettings.shape);

/** Settings and mounts stand side by side: `{ scheme: https, /: us, /jp: jp }`. */
const host = linkSettings.catchall(z.string()).transform((written, context) => {
  const mounts = Object.entries(written).filter(([key]) => !SETTING_NAMES.includes(key));
  for (const [key] of mounts) {
    const message = key.startsWith('/')
      ? path.safeParse(key).error?.issues[0]?.message
      : `Expected a mount that starts with /, or one of ${SETTING_NAMES.join(', ')}`;
    if (message) context.addIssue({ code: 'custom', path: [key], message });
  }
  const links: LinkSettings = written;
  return { links, mounts: mounts.map(([path, channel]) => ({ path, channel: String(channel) })) };
});

export type Host = z.output<typeof host>;

const hostName = z.string().refine(hostPattern, {
  error: 'Expected a host name, an IP address, *.name or *, with neither scheme nor port',
});

export function groupAndPattern(id: string): { group: string; pattern: string } {
  const [group = '', name = ''] = id.split('/');
  return { group, pattern: hostPattern(name) ?? name };
}

function* validate(entries: readonly ConfigEntry<Host>[], others: EntrySource): Iterable<ValidationIssue> {
  const owners = new Map<string, string>();
  for (const { id, value } of entries) {
    const { pattern } = groupAndPattern(id);
    for (const { path, channel } of value.mounts) {
      if (!channelNamed(others, channel)) yield { id, path: [path], message: noSuchChannel(others, channel) };
      const place = [pattern, ...segmentsOf(path)].join('/');
      const owner = owners.get(place);
      if (owner)
        yield { id, path: [path], message: `${quote(place)} is already mounted by ${quote(owner)}.` };
      else owners.set(place, id);
    }
  }
}

export const hostSettings = defineEditableGroups('hostGroups', hostName, host, { validate });
