import { quote, StoregraphError } from '../../errors.js';
import type { AttributeRules } from '../attribute-rules.js';
import { NO_VALUE } from '../indexing/field.js';
import type { IndexView } from '../indexing/index-view.js';
import type { FieldCondition } from '../results/condition.js';

/** Solr's `+field`, `!field`, `{!tag}field` and `*`, and the fields that are returned but not indexed. */
const UNSUPPORTED_FIELD = /^[+!{*]|^(?:(?:sale_)?price_range|score)$/;
const OTHER_RANGE = /^\s*[[{].*\sTO\b.*[\]}]\s*$/is;

/**
 * Refuses a filter in a syntax that is not carried out, which as plain text would match nothing. A catalog may
 * hold that very text, as in `size:10+`, and then it is what was meant.
 */
export function checkFilter(
  leaf: FieldCondition,
  field: string,
  rules: AttributeRules,
  view: IndexView,
): void {
  if (UNSUPPORTED_FIELD.test(field) && !rules.isKnown(field, view)) {
    throw new StoregraphError('BAD_USER_INPUT', `There is no field ${quote(leaf.field)} to filter on.`);
  }
  const stored = rules.isPrivate(field) ? undefined : view.shared.values.field(field);
  for (const value of leaf.values ?? []) {
    const isRange = OTHER_RANGE.test(value) || (rules.holdsNumbers(field) && Number.isNaN(Number(value)));
    if (!isRange && !leaf.doubtful?.includes(value)) continue;
    if ((stored?.find(value) ?? NO_VALUE) !== NO_VALUE) continue;
    const advice = isRange
      ? 'Write a range as [20 TO 30].'
      : 'Put a value in quotes, join values with OR or AND, and write a range as [20 TO 30].';
    const cause = `The filter ${quote(value)} on ${quote(leaf.field)} is not understood.`;
    throw new StoregraphError('BAD_USER_INPUT', `${cause} ${advice}`);
  }
}
