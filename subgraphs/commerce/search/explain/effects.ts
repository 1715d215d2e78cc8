import { quote } from '../../../../shared/errors.js';
import type { MatchedRule, RuleEffect } from '../../generated/admin.js';
import type { RuleAction } from '../../merchandising/actions.js';
import { factorOf, type Ranking } from '../../merchandising/ranking.js';
import type { SourcedRule } from '../../merchandising/rule-index.js';

export const presentRule = ({ rule, campaign, isDraft = false }: SourcedRule): MatchedRule => ({
  id: rule.id,
  campaign,
  draft: isDraft,
});

export const nameOf = ({ operation, from }: RuleAction): string =>
  `the ${operation} of rule ${quote(from.rule.id)}`;

const figure = (number: number): number => Number(number.toPrecision(3));

/** What an action asks for a product. `normalized` is the product's value of the action's attribute, from 0 to 1. */
function describeAction(action: RuleAction, normalized: number): string {
  switch (action.kind) {
    case 'block':
      return 'blocks it';
    case 'includeOnly':
      return 'includes only other products';
    case 'exclude':
      return 'excludes it';
    case 'add':
      return 'adds it to the results';
    case 'sequence':
      return 'locks it in a sequence';
    case 'lock':
      return `locks it at position ${action.position}`;
    case 'slot':
      return `gives it the slot at position ${action.position}`;
    case 'bury':
      return 'buries it';
    case 'top':
      return 'boosts it to the top';
    case 'sortBy':
      return `ranks it by ${action.field}`;
    case 'scale':
      return `multiplies its score by ${figure(factorOf(action.strength))}`;
    case 'scaleBy':
      return `multiplies its score by ${figure(factorOf(Math.abs(action.strength) * normalized))} for its ${action.field}`;
  }
}

export function effectOf(action: RuleAction, winner?: RuleAction | 'sort', normalized = 0): RuleEffect {
  const intent = `Rule ${quote(action.from.rule.id)} ${describeAction(action, normalized)}`;
  const effect = { rule: presentRule(action.from), operation: action.operation, applied: !winner };
  if (!winner) return { ...effect, description: `${intent}.` };
  if (winner === 'sort')
    return { ...effect, description: `${intent}, but the shopper's sort overrules that.` };
  const overruledBy = { rule: presentRule(winner.from), operation: winner.operation };
  return { ...effect, overruledBy, description: `${intent}, but ${nameOf(winner)} overrules that.` };
}

/** Returns a function that lists what the actions ask for one of a ranking's products, and what came of each. */
export function effectsIn({ candidates, pins }: Ranking, actions: readonly RuleAction[], isSorted: boolean) {
  const targets = actions.map((action) => ({
    action,
    picked: new Set(action.kind === 'slot' ? [] : candidates.pickedByAny(action.products)),
    normalizedValues:
      'field' in action ? candidates.normalizedValues(action.field, action.strength > 0) : undefined,
  }));

  return (hitIndex: number): RuleEffect[] => {
    const pinnedBy = pins.byHitIndex.get(hitIndex)?.action;
    const affecting = targets.filter(
      ({ action, picked, normalizedValues }) =>
        action === pinnedBy || picked.has(hitIndex) || (normalizedValues?.[hitIndex] ?? 0) > 0,
    );
    const firstOf = (kind: RuleAction['kind']) =>
      affecting.find(({ action }) => action.kind === kind)?.action;

    const winnerOver = (action: RuleAction): RuleAction | 'sort' | undefined => {
      if (action.kind === 'add') return undefined;
      if (isSorted) return 'sort';
      if (action === pinnedBy) return pins.conflicts.find((it) => it.action === action)?.winner.action;
      const decisive = pinnedBy ?? firstOf('bury');
      if (decisive) return decisive.kind === 'bury' && action.kind === 'bury' ? undefined : decisive;
      if (action.kind === 'sortBy') return undefined;
      const leading = actions.find(({ kind }) => kind === 'sortBy') ?? firstOf('top');
      return leading?.kind === action.kind ? undefined : leading;
    };
    return affecting.map(({ action, normalizedValues }) =>
      effectOf(action, winnerOver(action), normalizedValues?.[hitIndex]),
    );
  };
}
