import type { Rule } from './written-rule';

/** The last position at which the server locks a product. */
export const MAX_POSITION = 1024;

/** What a rule can do. Where two disagree about a product, the earlier one wins. */
export const OPERATIONS = [
  { key: 'block', label: 'Block', hint: 'These products are never shown.' },
  { key: 'includeOnly', label: 'Include only', hint: 'Nothing but these products is shown.' },
  { key: 'exclude', label: 'Exclude', hint: 'These products are left out.' },
  { key: 'sequence', label: 'Start with', hint: 'The results start with these, in this order.' },
  { key: 'lock', label: 'Lock', hint: 'Each product is held at its position.' },
  { key: 'slots', label: 'Reserve positions', hint: 'Each position takes the best-ranked of the products.' },
  { key: 'bury', label: 'Bury', hint: 'These products go to the end.' },
  { key: 'boostToTop', label: 'Boost to top', hint: 'These products come first, in this order.' },
  { key: 'softBoost', label: 'Soft boost', hint: 'A strength of 50 doubles the score.' },
  { key: 'softBury', label: 'Soft bury', hint: 'A strength of 50 halves the score.' },
  { key: 'numericBoost', label: 'Boost by a number', hint: 'A negative strength favours low values.' },
  { key: 'addToRecall', label: 'Add to results', hint: 'These are found even without the words.' },
  { key: 'redirect', label: 'Redirect', hint: 'Shoppers who search for the words go to this page.' },
] as const;

export type OperationKey = (typeof OPERATIONS)[number]['key'];

export const operationsOf = (rule: Rule) => OPERATIONS.filter(({ key }) => rule[key] !== undefined);

export function withOperation(rule: Rule, key: OperationKey): Rule {
  const soft = [{ products: [], strength: 50 }];
  const blanks: Pick<Rule, OperationKey> = {
    lock: { '': 1 },
    slots: [{ positions: [], products: [] }],
    softBoost: soft,
    softBury: soft,
    numericBoost: { '': 20 },
    redirect: '',
  };
  return { ...rule, [key]: blanks[key] ?? [] };
}
