import { FULL_STRENGTH, type Rule } from '../../../shared/merchandising/rule.js';
import type { Selector, Target } from '../../../shared/merchandising/targets.js';
import type { Condition } from '../../../shared/search/results/condition.js';
import type { SourcedRule } from './rule-index.js';
import { anyOf, type TargetReader } from './target-reader.js';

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

type ActionKind =
  | { readonly kind: 'block' | 'includeOnly' | 'exclude' | 'add' | 'sequence' | 'bury' | 'top' }
  | { readonly kind: 'lock' | 'slot'; readonly position: number }
  | { readonly kind: 'scale'; readonly strength: number }
  | { readonly kind: 'sortBy' | 'scaleBy'; readonly strength: number; readonly field: string };

/** One thing that a rule does. `kind` is what it comes to: a `softBury` at full strength is a `bury`. */
export type RuleAction = ActionKind & {
  readonly from: SourcedRule;
  readonly operation: Operation;
  /** None for an action that goes by an attribute's value. */
  readonly products: readonly Selector[];
};

export const removes = ({ kind }: RuleAction): boolean =>
  kind === 'block' || kind === 'includeOnly' || kind === 'exclude';

/** Whether the action changes the order of the results, and not what is among them. */
export const ranks = (action: RuleAction): boolean => !removes(action) && action.kind !== 'add';

/** What a variant must meet in order to get past an action that removes products. */
export function conditionOf({ kind, products }: RuleAction): Condition {
  return kind === 'includeOnly' ? anyOf(products) : { not: anyOf(products) };
}

function* actionsOfRule(from: SourcedRule, reader: TargetReader): Generator<RuleAction> {
  const { rule } = from;
  const action = (operation: Operation, targets: readonly Target[], kind: ActionKind): RuleAction => ({
    ...kind,
    from,
    operation,
    products: reader.selectors(targets),
  });

  for (const kind of ['block', 'includeOnly', 'exclude', 'sequence', 'bury'] as const) {
    // An empty list is one that nobody has filled in yet, and must not leave the page empty.
    if (rule[kind]?.length) yield action(kind, rule[kind], { kind });
  }
  if (rule.addToRecall) yield action('addToRecall', rule.addToRecall, { kind: 'add' });
  if (rule.boostToTop) yield action('boostToTop', rule.boostToTop, { kind: 'top' });
  for (const [id, position] of Object.entries(rule.lock ?? {}))
    yield action('lock', [id], { kind: 'lock', position });
  for (const { positions, products } of rule.slots ?? []) {
    const shared = { from, operation: 'slots', kind: 'slot', products: reader.selectors(products) } as const;
    for (const position of positions.toSorted((a, b) => a - b)) yield { ...shared, position };
  }
  for (const { products, strength } of rule.softBoost ?? []) {
    yield action(
      'softBoost',
      products,
      strength === FULL_STRENGTH ? { kind: 'top' } : { kind: 'scale', strength },
    );
  }
  for (const { products, strength } of rule.softBury ?? []) {
    const kind: ActionKind =
      strength === FULL_STRENGTH ? { kind: 'bury' } : { kind: 'scale', strength: -strength };
    yield action('softBury', products, kind);
  }
  for (const [name, strength] of Object.entries(rule.numericBoost ?? {})) {
    const kind = Math.abs(strength) === FULL_STRENGTH ? 'sortBy' : 'scaleBy';
    yield action('numericBoost', [], { kind, strength, field: reader.field(name) });
  }
}

/** In the order of operations, and within one operation in the order of the rules. */
export function actionsOf(rules: readonly SourcedRule[], reader: TargetReader): RuleAction[] {
  return rules
    .flatMap((rule) => [...actionsOfRule(rule, reader)])
    .sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
}
