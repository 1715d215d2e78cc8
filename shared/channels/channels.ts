import { z } from 'zod';
import type { Configuration } from '../config/configuration.js';
import { defineEditableMap, type EntrySource } from '../config/editable.js';
import { messageOf, quote } from '../errors.js';
import { isCurrency } from '../money.js';
import { connectorNamed } from './connector-names.js';
import type { Scope } from './scope.js';

export const DEFAULT_CHANNEL = 'default';

function isLocale(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag).length === 1;
  } catch {
    return false;
  }
}

const channel = z.strictObject({
  catalog: z.string().min(1).default('default'),
  articleCatalog: z.string().min(1).default('default'),
  view: z.string().min(1).optional(),
  currency: z
    .string()
    .toUpperCase()
    .refine(isCurrency, 'Expected an ISO 4217 code such as USD')
    .default('USD'),
  locale: z.string().refine(isLocale, 'Expected a language tag such as en-US').default('en-US'),
  connector: z.string().min(1).default('local'),
});

export type Channel = z.output<typeof channel>;

export const channelSettings = defineEditableMap('channels', channel);

const BUILT_IN_CHANNEL = channel.parse({});

/** The channel `default` always exists, whether or not it is configured. */
export function channelNamed(source: EntrySource, name: string): Channel | undefined {
  const configured = source.entries(channelSettings).find(({ id }) => id === name)?.value;
  return configured ?? (name === DEFAULT_CHANNEL ? BUILT_IN_CHANNEL : undefined);
}

export function noSuchChannel(source: EntrySource, name: string): string {
  const known = new Set([DEFAULT_CHANNEL, ...source.entries(channelSettings).map(({ id }) => id)]);
  return `There is no channel ${quote(name)}. Known: ${[...known].join(', ')}.`;
}

/** A channel with an unknown connector could answer nothing, so neither a file nor an admin may make one. */
export function requireKnownConnectors(config: Configuration, known: readonly string[]): void {
  config.check(channelSettings, ({ id, value }) => {
    try {
      connectorNamed(value.connector, known);
      return [];
    } catch (error) {
      return [{ id, path: ['connector'], message: messageOf(error) }];
    }
  });
}

/** The scope of a request that no host or mount places elsewhere, before any campaign. */
export function defaultScope(source: EntrySource): Scope {
  return { channel: DEFAULT_CHANNEL, ...(channelNamed(source, DEFAULT_CHANNEL) ?? BUILT_IN_CHANNEL) };
}
