import { z } from 'zod';
import type { EditableSection } from '../../../shared/config/editable.js';
import { quote } from '../../../shared/errors.js';
import { configuredAmount } from '../market.js';

/** A bare date stands for that whole day, in UTC. */
const moment = (timeOfDay: string) =>
  z
    .union([z.iso.datetime({ offset: true }), z.iso.date()], {
      error: 'Expected a date such as 2027-02-14, or a time such as 2027-02-14T18:00:00+01:00',
    })
    .transform((text) => Date.parse(text.includes('T') ? text : `${text}T${timeOfDay}Z`));

const discount = z
  .strictObject({
    percent: z.number().positive().max(100).optional(),
    amount: configuredAmount.optional(),
    minimumSpend: configuredAmount.default(0),
    start: moment('00:00:00').optional(),
    end: moment('23:59:59.999').optional(),
    maxUses: z.int().positive().optional(),
    maxUsesPerCustomer: z.int().positive().optional(),
    channels: z.array(z.string()).optional(),
    combinable: z.boolean().default(false),
  })
  .refine(({ percent, amount }) => (percent === undefined) !== (amount === undefined), {
    error: 'Expected either percent or amount',
  })
  .refine(({ start = -Infinity, end = Infinity }) => start <= end, 'Expected start to come before end');

export type DiscountRule = z.infer<typeof discount>;

/** Shoppers type codes in any case, and paste them with spaces around. */
export const canonicalCode = (code: string): string => code.trim().normalize('NFC').toUpperCase();

const areDistinct = (codes: readonly string[]): boolean =>
  new Set(codes.map(canonicalCode)).size === codes.length;

const codeName = z.string().regex(/^[^\p{C}]{1,64}$/u, 'Expected a code of up to 64 characters');

const byCode = (rules: readonly (readonly [string, DiscountRule])[]): ReadonlyMap<string, DiscountRule> =>
  new Map(rules.map(([code, rule]) => [canonicalCode(code), rule]));

export const discountSettings: EditableSection<ReadonlyMap<string, DiscountRule>, DiscountRule> = {
  key: 'discounts',
  schema: z
    .record(codeName, discount)
    .refine((rules) => areDistinct(Object.keys(rules)), 'Expected codes that differ in more than case')
    .transform((rules) => byCode(Object.entries(rules)))
    .prefault({}),
  entry: discount,
  shape: 'map',
  keys: [codeName],
  assemble: (entries) => byCode(entries.map(({ id, value }) => [id, value])),
  *validate(entries) {
    const written = new Map<string, string>();
    for (const { id } of entries) {
      const earlier = written.get(canonicalCode(id));
      if (earlier === undefined) written.set(canonicalCode(id), id);
      else
        yield { id, path: [], message: `Shoppers type codes in any case, and there is ${quote(earlier)}.` };
    }
  },
};
