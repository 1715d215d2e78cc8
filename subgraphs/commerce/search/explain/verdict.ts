import { existsOnlyInRestrictedViews } from '../../../../shared/channels/restricted-views.js';
import { quote } from '../../../../shared/errors.js';
import { own } from '../../../../shared/feeds/record.js';
import { readCurrency } from '../../../../shared/money.js';
import { uniform } from '../../../../shared/search/indexing/matches.js';
import type { Condition } from '../../../../shared/search/results/condition.js';
import { Selection } from '../../../../shared/search/results/selection.js';
import type { CatalogView } from '../../catalog/catalog-view.js';
import type { Product } from '../../catalog/product.js';
import type { ProductExplanation } from '../../generated/admin.js';
import { conditionOf, type RuleAction, removes } from '../../merchandising/actions.js';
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
  const currency =
    (view !== undefined && own(record.views, view)?.attributes?.currency) || record.attributes?.currency;
  if (readCurrency(currency) === null) {
    return {
      verdict: 'UNAVAILABLE',
      summary: `Its currency ${quote(String(currency))} is not an ISO 4217 code.`,
    };
  }
  return {
    verdict: 'UNAVAILABLE',
    summary: 'It is marked unavailable, or has no variant that is available and priced.',
  };
}

/** The first stage of the search that drops the product. */
function whyNotFound({ answer }: Explainer, { id }: Product): Reason {
  const { view } = answer.results.selection;
  const { actions, found, matches, category, given } = answer.merchandising;
  const ordinal = view.ordinalOf(id) ?? -1;
  const meets = (constraints: readonly Condition[]) =>
    new Selection(view, uniform([ordinal], 0), { filters: [], constraints }).hits.length > 0;
  const removals = actions.filter(removes);
  const removal = removals.find((_, at) => !meets(removals.slice(0, at + 1).map(conditionOf)));
  const removedBy = (action: RuleAction, verdict: Reason['verdict']): Reason => {
    const overruled = actions.filter(
      (it) => !removes(it) && it.kind !== 'slot' && meets([anyOf(it.products)]),
    );
    const effects = [effectOf(action), ...overruled.map((it) => effectOf(it, action))];
    return { verdict, summary: effectOf(action).description, rule: presentRule(action.from), effects };
  };

  if (removal?.kind === 'block') return removedBy(removal, 'BLOCKED');
  const isKept = matches.ordinals.includes(ordinal);
  if (!isKept && !found.ordinals.includes(ordinal)) {
    return { verdict: 'TEXT_NOT_MATCHED', summary: `It does not match the text ${quote(answer.text)}.` };
  }
  if (category && !meets([category]))
    return { verdict: 'NOT_IN_CATEGORY', summary: 'It is not in the category.' };
  if (removal) return removedBy(removal, 'EXCLUDED');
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

function explainPosition(explainer: Explainer, product: Product): Reason {
  const { results, page } = explainer.answer;
  const index = results.page({ offset: 0, limit: results.total }).findIndex(({ id }) => id === product.id);
  if (index < 0) return whyNotFound(explainer, product);
  const { position, summary, effects, learnt } = explainer.ranked(product, index + 1);
  const elsewhere = index < page.offset ? 'ON_AN_EARLIER_PAGE' : 'ON_A_LATER_PAGE';
  const verdict = page.offset <= index && index < page.offset + page.limit ? 'ON_THIS_PAGE' : elsewhere;
  return {
    verdict,
    position,
    effects,
    learnt,
    summary: `It is at position ${position} of ${results.total}. ${summary}`,
  };
}

export function explainProduct(explainer: Explainer, reference: string): ProductExplanation {
  const { catalogView } = explainer;
  const product = catalogView.record(reference)
    ? catalogView.product(reference)
    : catalogView.find(reference)?.product;
  if (!product) return { matchedFields: [], effects: [], learnt: [], ...whyNotShown(catalogView, reference) };
  const about = {
    card: explainer.card(product),
    matchedFields: explainer.matchedFields(product),
    effects: [],
    learnt: [],
  };
  return { ...about, ...explainPosition(explainer, product) };
}
