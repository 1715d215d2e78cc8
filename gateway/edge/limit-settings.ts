import { z } from 'zod';
import { defineSection } from '../../shared/config/section.js';
import { eventLoopDelayLimit } from './event-loop-delay.js';

const limit = (byDefault: number, meaning: string) => z.int().min(1).default(byDefault).describe(meaning);

const rate = z.strictObject({
  requests: limit(120_000, 'Requests a minute from one address.'),
  signIns: limit(1200, 'Requests to /signin a minute from one address.'),
});

const limits = z.strictObject({
  bodyBytes: limit(1_048_576, 'The size of a GraphQL request.'),
  tokens: limit(10_000, 'The lexical tokens of a document.'),
  depth: limit(20, 'How deep fields nest.'),
  aliases: limit(100, 'Aliased fields, with fragments expanded.'),
  fields: limit(2000, 'Fields, with fragments expanded.'),
  cost: limit(2_000_000, 'The estimated number of values in the answer.'),
  rate: z.union([z.literal(false), rate]).prefault({}),
  eventLoopDelay: eventLoopDelayLimit,
});

export type Limits = z.infer<typeof limits>;

export const limitSettings = defineSection('limits', limits.prefault({}));
