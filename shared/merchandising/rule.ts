import { z } from 'zod';
import { channelNamed, noSuchChannel } from '../channels/channels.js';
import { defineEditableList, type EntrySource, entryName, type ValidationIssue } from '../config/editable.js';
import { endTime, startTime } from '../config/period.js';
import { wordsOf } from '../search/text/words.js';
import { missingGroups, oneOrMore, productId, type Target, targets } from './targets.js';

/** In any part of a scope: all. */
export const ANY = '*';
export const FULL_STRENGTH = 100;
const MAX_POSITION = 1024;

export const names = oneOrMore(z.string().min(1)).optional();

/** The names to which a part of a scope is limited. Undefined when it is left out, or has `*`. */
export const limitOf = (given: readonly string[] | undefined): readonly string[] | undefined =>
  given?.includes(ANY) ? undefined : given;

export const queryScope = {
  query: oneOrMore(
    z.string().refine((text) => text === ANY || wordsOf(text).length > 0, 'Expected words, or *'),
  )
    .optional()
    .describe('Search texts, compared after stemming. * is every keyword search.'),
  match: z
    .enum(['exact', 'broad'])
    .default('exact')
    .describe('A broad match also takes longer queries that have all the words.'),
};

const scope = z.strictObject({
  ...queryScope,
  category: names.describe('Category ids. * is every category page.'),
  channel: names,
  catalog: names,
  view: names,
  customerGroup: names,
});

const position = z.int().min(1).max(MAX_POSITION);
const softChange = z.strictObject({ products: targets, strength: z.number().positive().max(FULL_STRENGTH) });

/** A storefront sends the browser there, so a script URL must not pass, nor another host that looks like a path. */
const destination = z
  .string()
  .regex(/^(?:https?:\/\/[^\s/\\]|\/(?![/\\]))\S*$/, 'Expected an http(s) URL, or a path that starts with /');

export const rule = z
  .strictObject({
    id: entryName,
    description: z.string().max(1000).optional(),
    enabled: z.boolean().default(true),
    scope: scope.prefault({}),
    start: startTime.optional(),
    end: endTime.optional(),
    block: targets.optional().describe('Never among the results.'),
    includeOnly: targets.optional().describe('Only these are among the results.'),
    exclude: targets.optional().describe('These are left out of the results.'),
    addToRecall: z.array(productId).max(MAX_POSITION).optional().describe('Found even without the words.'),
    sequence: targets.optional().describe('A sequential lock: the results start with these, in this order.'),
    lock: z.record(productId, position).optional().describe('Product ids, each with its position from 1.'),
    slots: z
      .array(z.strictObject({ positions: z.array(position).min(1), products: targets }))
      .optional()
      .describe('Conditional slots: each position takes the best-ranked of the products.'),
    bury: targets.optional().describe('To the end of the results.'),
    boostToTop: targets.optional().describe('To the front of the results, in this order.'),
    softBoost: z.array(softChange).optional().describe('A strength of 50 doubles the score.'),
    softBury: z.array(softChange).optional().describe('A strength of 50 halves the score.'),
    numericBoost: z
      .record(z.string().min(1), z.number().min(-FULL_STRENGTH).max(FULL_STRENGTH))
      .optional()
      .describe('Numeric attributes, each with its strength. A negative one favours low values.'),
    redirect: destination.optional().describe('Where a storefront sends shoppers who search for the query.'),
  })
  .refine(({ start = -Infinity, end = Infinity }) => start < end, {
    path: ['end'],
    error: 'Expected a time after the start',
  })
  .refine(
    ({ redirect, scope }) => !redirect || (scope.query && !scope.query.includes(ANY) && !scope.category),
    {
      path: ['redirect'],
      error: 'A redirect needs a scope with particular queries, and no category',
    },
  );

export type Rule = z.output<typeof rule>;

export function targetsByKey(given: Rule): [key: string, targets: readonly Target[]][] {
  const { block, includeOnly, exclude, sequence, bury, boostToTop, slots, softBoost, softBury } = given;
  const plain = Object.entries({ block, includeOnly, exclude, sequence, bury, boostToTop });
  const nested = Object.entries({ slots, softBoost, softBury });
  return [
    ...plain.map(([key, list = []]): [string, readonly Target[]] => [key, list]),
    ...nested.map(([key, list = []]): [string, Target[]] => [key, list.flatMap((it) => it.products)]),
  ];
}

/** The channels and product groups that a rule names, and that do not exist. */
export function validateRule(given: Rule, source: EntrySource): ValidationIssue[] {
  const { id, scope } = given;
  const channels = (scope.channel ?? []).filter((name) => name !== ANY && !channelNamed(source, name));
  return [
    ...channels.map((name) => ({ id, path: ['scope', 'channel'], message: noSuchChannel(source, name) })),
    ...targetsByKey(given).flatMap(([key, list]) => missingGroups(source, list, { id, path: [key] })),
  ];
}

export const ruleSettings = defineEditableList('rules', rule, {
  validate: (entries, others) => entries.flatMap(({ value }) => validateRule(value, others)),
});

/** The rules of a campaign, which are not entries of their own. */
export const ruleList = z
  .array(rule)
  .refine((all) => new Set(all.map(({ id }) => id)).size === all.length, 'Two rules have the same id')
  .default([]);
