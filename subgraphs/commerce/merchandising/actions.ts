import { FULL_STRENGTH, type Rule } from '../../../shared/merchandising/rule.js';
import type { Selector, Target } from '../../../shared/merchandising/targets.js';
import type { FiledRule } from './rule-index.js';
import type { TargetReader } from './target-reader.js';

/** An operation's key in a rule. */
export type Operation = Exclude<keyof Rule, 'id' | 'description' | 'enabled' | 'scope' | 'start' | 'end'>;

/** The order of operations. Where two disagree about a product the earlier wins, whatever their scopes. */
const ORDER = [
  'block',
  'includeOnly',
  'exclude',
  'add',
  'sequence',
  'lock',
  'slot',
  'bury',
  'sortBy',
  'top',
  'scale',
  'scaleBy',
] as const;

type Action =
  | { readonly kind: 'block' | 'includeOnly' | 'exclude' | 'add' | 'sequence' | 'bury' | 'top' }
  | { readonly kind: 'lock' | 'slot'; readonly position: number }
  | { readonly kind: 'scale'; readonly strength: number }
  | { readonly kind: 'sortBy' | 'scaleBy'; readonly strength: number; readonly field: string };

/** One thing that a rule does. `kind` is what it comes to: a `softBury` at full strength is a `bury`. */
export type Step = Action & {
  readonly from: FiledRule;
  readonly operation: Operation;
  /** None for a step that goes by an attribute's value. */
  readonly products: readonly Selector[];
};

export const removes = ({ kind }: Step): boolean =>
  kind === 'block' || kind === 'includeOnly' || kind === 'exclude';

/** Whether the step changes the order of the results, and not what is among them. */
export const ranks = (step: Step): boolean => !removes(step) && step.kind !== 'add';

function* stepsOfRule(from: FiledRule, reader: TargetReader): Generator<Step> {
  const { rule } = from;
  const step = (operation: Operation, targets: readonly Target[], action: Action): Step => ({
    ...action,
    from,
    operation,
    products: reader.selectors(targets),
  });

  for (const kind of ['block', 'includeOnly', 'exclude', 'sequence', 'bury'] as const) {
    // An empty list is one that nobody has filled in yet, and must not leave the page empty.
    if (rule[kind]?.length) yield step(kind, rule[kind], { kind });
  }
  if (rule.addToRecall) yield step('addToRecall', rule.addToRecall, { kind: 'add' });
  if (rule.boostToTop) yield step('boostToTop', rule.boostToTop, { kind: 'top' });
  for (const [id, position] of Object.entries(rule.lock ?? {}))
    yield step('lock', [id], { kind: 'lock', position });
  for (const { positions, products } of rule.slots ?? []) {
    const shared = { from, operation: 'slots', kind: 'slot', products: reader.selectors(products) } as const;
    for (const position of positions.toSorted((a, b) => a - b)) yield { ...shared, position };
  }
  for (const { products, strength } of rule.softBoost ?? []) {
    yield step(
      'softBoost',
      products,
      strength === FULL_STRENGTH ? { kind: 'top' } : { kind: 'scale', strength },
    );
  }
  for (const { products, strength } of rule.softBury ?? []) {
    const action: Action =
      strength === FULL_STRENGTH ? { kind: 'bury' } : { kind: 'scale', strength: -strength };
    yield step('softBury', products, action);
  }
  for (const [name, strength] of Object.entries(rule.numericBoost ?? {})) {
    const kind = Math.abs(strength) === FULL_STRENGTH ? 'sortBy' : 'scaleBy';
    yield step('numericBoost', [], { kind, strength, field: reader.field(name) });
  }
}

/** In the order of operations, and within one operation in the order of the rules. */
export function stepsOf(rules: readonly FiledRule[], reader: TargetReader): Step[] {
  return rules
    .flatMap((rule) => [...stepsOfRule(rule, reader)])
    .sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
}
