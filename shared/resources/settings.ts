import { z } from 'zod';
import { defineSection, duration, urlWithoutCredentials } from '../config/section.js';

const UNIT_BYTES: Record<string, number> = { B: 1, KB: 2 ** 10, MB: 2 ** 20, GB: 2 ** 30 };
const SIZE = /^(\d+(?:\.\d+)?) ?([KMG]?B)$/i;
const SIZE_HELP = 'Expected a size such as 512KB, 8MB or 1GB';

const byteSize = z
  .string(SIZE_HELP)
  .regex(SIZE, SIZE_HELP)
  .transform((text) => {
    const [, count = '', unit = ''] = SIZE.exec(text) ?? [];
    return Math.round(Number(count) * (UNIT_BYTES[unit.toUpperCase()] ?? 0));
  })
  .pipe(z.number().positive('Expected a size above zero'));

const lengthOfTime = duration.pipe(z.number().positive('Expected a duration above zero'));
const headerValue = z.string().regex(/^[\t\x20-\x7e\x80-\xff]*$/, 'Expected one line of Latin-1 text');

export const headerMap = z.record(
  z.string().regex(/^[\w!#$%&'*+.^`|~-]+$/, 'Expected a header name such as X-Api-Key'),
  headerValue,
);

const oauth2 = z.strictObject({
  type: z.literal('oauth2'),
  tokenUrl: urlWithoutCredentials('Give them as clientId and clientSecret'),
  clientId: z.string().min(1),
  clientSecret: z.string(),
  scope: z.string().optional(),
  clientAuth: z.enum(['header', 'body']).default('header'),
  /** More fields of the token request, such as `audience`, or another `grant_type` with what it needs. */
  parameters: z.record(z.string(), z.string()).default({}),
});

const auth = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('basic'), username: z.string(), password: z.string().default('') }),
  z.strictObject({ type: z.literal('bearer'), token: headerValue.min(1) }),
  oauth2,
]);

export const spaceSchema = z.strictObject({
  baseUrl: urlWithoutCredentials('Give credentials under auth instead'),
  headers: headerMap.default({}),
  auth: auth.optional(),
  // Half of what the gateway allows a subgraph, so that a slow backend costs its own field and no other.
  timeout: lengthOfTime.pipe(z.number().max(86_400_000, 'Expected at most 1d')).prefault('5s'),
  retries: z.number().int().min(0).max(10).default(2),
  concurrency: z.number().int().positive().default(64),
  maxSize: byteSize.prefault('8MB'),
  maxBinarySize: byteSize.prefault('1GB'),
  cache: z
    .strictObject({
      lifetime: lengthOfTime,
      maxEntries: z.number().int().positive().max(1_000_000).default(1000),
      maxSize: byteSize.prefault('32MB'),
    })
    .optional(),
  link: z.string().optional(),
});

/** A resource space as it is written under `resourceSpaces`. */
export type ResourceSpaceOptions = z.input<typeof spaceSchema>;
export type SpaceSettings = z.output<typeof spaceSchema>;
export type OAuth2Settings = z.output<typeof oauth2>;

export const resourceSpaceSettings = defineSection(
  'resourceSpaces',
  z.record(z.string(), spaceSchema).default({}),
);
