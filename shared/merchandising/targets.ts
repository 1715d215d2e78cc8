import { z } from 'zod';
import { defineEditableMap, type EntrySource, entryName, type ValidationIssue } from '../config/editable.js';
import { messageOf, quote } from '../errors.js';
import type { Condition } from '../search/results/condition.js';
import { readChoices } from '../search/syntax/filter-values.js';

/** Products named by their id, or picked by their attributes. */
export type Selector = string | { readonly where: Condition };

/** What an operation acts on. */
export type Target = Selector | { readonly group: string };

const MAX_TARGETS = 10_000;

export const productId = z.string().min(1, 'Expected a product id');

export const oneOrMore = (item: z.ZodType<string>) =>
  z
    .union([item, z.array(item).min(1, 'Expected at least one value')])
    .transform((given) => (typeof given === 'string' ? [given] : given));

const condition = z
  .record(z.string().min(1), oneOrMore(z.string()))
  .refine((fields) => Object.keys(fields).length > 0, 'Expected at least one attribute')
  .describe('Attributes, each with its values or ranges such as "[20 TO 30]". All of them must fit.')
  .transform((fields, context): Condition => {
    try {
      return { all: Object.entries(fields).map(([field, choices]) => readChoices(field, choices)) };
    } catch (error) {
      context.addIssue(messageOf(error));
      return z.NEVER;
    }
  });

/** A list, or a bare condition that stands for a list of one. */
const listOr = <Item>(item: z.ZodType<Item>) =>
  z.union([z.array(item).max(MAX_TARGETS), condition.transform((where) => [{ where }])], {
    error: 'Expected a list of product ids, or attributes with their values',
  });

const groupOrCondition = z
  .strictObject({ group: entryName.optional(), where: condition.optional() })
  .transform(({ group, where }, context): Target => {
    if (where && group === undefined) return { where };
    if (!where && group !== undefined) return { group };
    context.addIssue('Expected either group or where');
    return z.NEVER;
  });

export const targets: z.ZodType<readonly Target[]> = listOr(z.union([productId, groupOrCondition]));

const selectors: z.ZodType<readonly Selector[]> = listOr(
  z.union([productId, z.strictObject({ where: condition })]),
);

export const productGroupSettings = defineEditableMap('productGroups', selectors);

export const isGroup = (target: Target): target is Exclude<Target, Selector> =>
  typeof target !== 'string' && 'group' in target;

/** An issue for each group among the targets that does not exist. */
export function missingGroups(
  source: EntrySource,
  named: readonly Target[],
  place: Omit<ValidationIssue, 'message'>,
): ValidationIssue[] {
  return named
    .filter(isGroup)
    .filter(({ group }) => !source.entries(productGroupSettings).some(({ id }) => id === group))
    .map(({ group }) => ({ ...place, message: `There is no product group ${quote(group)}.` }));
}
