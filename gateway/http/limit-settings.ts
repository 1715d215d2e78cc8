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
  overlaps: limit(50_000, 'Pairs of fields or fragments that validation has to compare.'),
  joins: limit(150, 'The places where an operation passes from one subgraph to another.'),
  cost: limit(2_000_000, 'The estimated number of values in the answer.'),
  values: limit(350_000, 'The values in the answer, counted while the operation runs.'),
  entities: limit(30_000, 'The items and articles that an operation lists, and those that it joins.'),
  textLength: limit(32_000_000, 'The characters of the strings and field names in the answer.'),
  rate: z.union([z.literal(false), rate]).prefault({}),
  eventLoopDelay: eventLoopDelayLimit,
});

export type Limits = z.infer<typeof limits>;

export const limitSettings = defineSection('limits', limits.prefault({}));
