import { quote } from '../../../../shared/errors.js';
import type { MatchedRule, RuleEffect } from '../../generated/admin.js';
import type { Step } from '../../merchandising/actions.js';
import { factorOf, type Ranking } from '../../merchandising/ranking.js';
import type { FiledRule } from '../../merchandising/rule-index.js';

export const presentRule = ({ rule, campaign, isDraft = false }: FiledRule): MatchedRule => ({
  id: rule.id,
  campaign,
  draft: isDraft,
});

export const nameOf = ({ operation, from }: Step): string =>
  `the ${operation} of rule ${quote(from.rule.id)}`;

const figure = (number: number): number => Number(number.toPrecision(3));

/** What a step asks for a product. `standing` is the product's by the step's attribute, from 0 to 1. */
function wishOf(step: Step, standing: number): string {
  switch (step.kind) {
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
      return `locks it at position ${step.position}`;
    case 'slot':
      return `gives it the slot at position ${step.position}`;
    case 'bury':
      return 'buries it';
    case 'top':
      return 'boosts it to the top';
    case 'sortBy':
      return `ranks it by ${step.field}`;
    case 'scale':
      return `multiplies its score by ${figure(factorOf(step.strength))}`;
    case 'scaleBy':
      return `multiplies its score by ${figure(factorOf(Math.abs(step.strength) * standing))} for its ${step.field}`;
  }
}

export function effectOf(step: Step, winner?: Step | 'sort', standing = 0): RuleEffect {
  const wish = `Rule ${quote(step.from.rule.id)} ${wishOf(step, standing)}`;
  const effect = { rule: presentRule(step.from), operation: step.operation, applied: !winner };
  if (!winner) return { ...effect, description: `${wish}.` };
  if (winner === 'sort') return { ...effect, description: `${wish}, but the shopper's sort overrules that.` };
  const overruledBy = { rule: presentRule(winner.from), operation: winner.operation };
  return { ...effect, overruledBy, description: `${wish}, but ${nameOf(winner)} overrules that.` };
}

/** Returns a function that lists what the steps ask for one of a ranking's products, and what came of each. */
export function effectsIn({ candidates, pins }: Ranking, steps: readonly Step[], isSorted: boolean) {
  const reaches = steps.map((step) => ({
    step,
    picked: new Set(step.kind === 'slot' ? [] : candidates.pickedByAny(step.products)),
    standings: 'field' in step ? candidates.standings(step.field, step.strength > 0) : undefined,
  }));

  return (place: number): RuleEffect[] => {
    const pinnedBy = pins.byPlace.get(place)?.step;
    const touching = reaches.filter(
      ({ step, picked, standings }) =>
        step === pinnedBy || picked.has(place) || (standings?.[place] ?? 0) > 0,
    );
    const firstOf = (kind: Step['kind']) => touching.find(({ step }) => step.kind === kind)?.step;

    const winnerOver = (step: Step): Step | 'sort' | undefined => {
      if (step.kind === 'add') return undefined;
      if (isSorted) return 'sort';
      if (step === pinnedBy) return pins.clashes.find((it) => it.step === step)?.winner.step;
      const decisive = pinnedBy ?? firstOf('bury');
      if (decisive) return decisive.kind === 'bury' && step.kind === 'bury' ? undefined : decisive;
      if (step.kind === 'sortBy') return undefined;
      const leading = steps.find(({ kind }) => kind === 'sortBy') ?? firstOf('top');
      return leading?.kind === step.kind ? undefined : leading;
    };
    return touching.map(({ step, standings }) => effectOf(step, winnerOver(step), standings?.[place]));
  };
}
