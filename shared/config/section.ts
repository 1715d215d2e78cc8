import { z } from 'zod';

/** One top-level key of the configuration. The feature that uses it defines it. */
export interface Section<Settings> {
  readonly key: string;
  /** Also parses `undefined`, which gives the defaults. */
  readonly schema: z.ZodType<Settings>;
}

export function defineSection<Settings>(key: string, schema: z.ZodType<Settings>): Section<Settings> {
  return { key, schema };
}

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const DURATION = /^(\d+(?:\.\d+)?) ?(ms|s|m|h|d)$/;
const DURATION_HELP = 'Expected a duration such as 500ms, 30s, 15m, 12h or 7d';

/** A length of time with its unit, parsed to milliseconds. */
export const duration = z
  .string(DURATION_HELP)
  .regex(DURATION, DURATION_HELP)
  .transform((text) => {
    const [, count = '', unit = ''] = DURATION.exec(text) ?? [];
    return Math.round(Number(count) * (UNIT_MS[unit] ?? 0));
  });

export const httpUrl = z.url({ protocol: /^https?$/, error: 'Expected an http:// or https:// URL' });

/** For a server whose Authorization header carries something else, so that a password in its URL could not be sent. */
export const urlWithoutCredentials = (advice: string) =>
  httpUrl.refine(
    (url) => !/^[^/]*\/\/[^/?#]*@/.test(url),
    `Expected a URL with no user or password. ${advice}`,
  );
