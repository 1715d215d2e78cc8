import { existsOnlyInRestrictedViews } from '../../../../shared/channels/restricted-views.js';
import { quote } from '../../../../shared/errors.js';
import { own } from '../../../../shared/feeds/record.js';
import { uniform } from '../../../../shared/search/indexing/matches.js';
import type { Condition } from '../../../../shared/search/results/condition.js';
import { Selection } from '../../../../shared/search/results/selection.js';
import type { CatalogView } from '../../catalog/catalog-view.js';
import type { Product } from '../../catalog/product.js';
import type { ProductExplanation } from '../../generated/admin.js';
import { removes, type Step } from '../../merchandising/actions.js';
import { conditionOf } from '../../merchandising/apply-rules.js';
import { anyOf } from '../../merchandising/target-reader.js';
import { effectOf, presentRule } from './effects.js';
import type { Explainer } from './explainer.js';

type Reason = Pick<ProductExplanation, 'verdict' | 'summary' | 'rule'> & Partial<ProductExplanation>;

function whyNotShown(catalogView: CatalogView, id: string): Reason {
  const { catalog, view } = catalogView.scope;
  const record = catalogView.record(id);
  if (!record)
    return {
      verdict: 'NOT_IN_CATALOG',
      summary: `The catalog ${quote(catalog)} has no product ${quote(id)}.`,
    };
  if (view !== undefined && !own(record.views, view)) {
    return { verdict: 'NOT_IN_VIEW', summary: `It is not in the view ${quote(view)}.` };
  }
  if (view === undefined && existsOnlyInRestrictedViews(catalogView.config, record)) {
    return { verdict: 'NOT_IN_VIEW', summary: 'It is only in views for certain customers.' };
  }
  return {
    verdict: 'UNAVAILABLE',
    summary: 'It is marked unavailable, or has no variant that is available and priced.',
  };
}

/** The first obstacle on a product's way to the results. */
function whyNotFound({ answer }: Explainer, { id }: Product): Reason {
  const { view } = answer.results.selection;
  const { steps, found, matches, category, given } = answer.merchandising;
  const slot = view.slotOf(id) ?? -1;
  const meets = (constraints: readonly Condition[]) =>
    new Selection(view, uniform([slot], 0), { filters: [], constraints }).documents().owners.length > 0;
  const removals = steps.filter(removes);
  const remover = removals.find((_, at) => !meets(removals.slice(0, at + 1).map(conditionOf)));
  const removedBy = (step: Step, verdict: Reason['verdict']): Reason => {
    const overruled = steps.filter((it) => !removes(it) && it.kind !== 'slot' && meets([anyOf(it.products)]));
    const effects = [effectOf(step), ...overruled.map((it) => effectOf(it, step))];
    return { verdict, summary: effectOf(step).description, rule: presentRule(step.from), effects };
  };

  if (remover?.kind === 'block') return removedBy(remover, 'BLOCKED');
  const isKept = matches.slots.includes(slot);
  if (!isKept && !found.slots.includes(slot)) {
    return { verdict: 'TEXT_NOT_MATCHED', summary: `It does not match the text ${quote(answer.text)}.` };
  }
  if (category && !meets([category]))
    return { verdict: 'NOT_IN_CATEGORY', summary: 'It is not in the category.' };
  if (remover) return removedBy(remover, 'EXCLUDED');
  if (given.length > 0 && !meets(answer.merchandising.constraints)) {
    return { verdict: 'OUTSIDE_PRICE', summary: 'None of its variants has a price that the text asks for.' };
  }
  if (!isKept)
    return {
      verdict: 'OUTSIDE_PRECISION',
      summary: 'It is of another type or category than the search keeps.',
    };
  return { verdict: 'FILTERED', summary: 'None of its variants passes all the filters.' };
}

function whereItStands(explainer: Explainer, product: Product): Reason {
  const { results, page } = explainer.answer;
  const index = results.page({ offset: 0, limit: results.total }).findIndex(({ id }) => id === product.id);
  if (index < 0) return whyNotFound(explainer, product);
  const { position, summary, effects } = explainer.ranked(product, index + 1);
  const elsewhere = index < page.offset ? 'ON_AN_EARLIER_PAGE' : 'ON_A_LATER_PAGE';
  const verdict = page.offset <= index && index < page.offset + page.limit ? 'ON_THIS_PAGE' : elsewhere;
  return {
    verdict,
    position,
    effects,
    summary: `It is at position ${position} of ${results.total}. ${summary}`,
  };
}

export function explainProduct(explainer: Explainer, reference: string): ProductExplanation {
  const { catalogView } = explainer;
  const product = catalogView.record(reference)
    ? catalogView.product(reference)
    : catalogView.find(reference)?.product;
  if (!product) return { matchedFields: [], effects: [], ...whyNotShown(catalogView, reference) };
  const about = {
    card: explainer.card(product),
    matchedFields: explainer.matchedFields(product),
    effects: [],
  };
  return { ...about, ...whereItStands(explainer, product) };
}
