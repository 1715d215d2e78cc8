import type { IndexView } from '../../../shared/search/indexing/index-view.js';
import { type Matches, uniform, unite } from '../../../shared/search/indexing/matches.js';
import type { TextMatch } from '../../../shared/search/matching/match-text.js';
import type { Condition } from '../../../shared/search/results/condition.js';
import type { Ranker } from '../../../shared/search/results/results.js';
import { Selection } from '../../../shared/search/results/selection.js';
import type { SearchPlan } from '../../../shared/search/search.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { actionsOf, conditionOf, type Operation, type RuleAction, ranks, removes } from './actions.js';
import { inCategory, withDynamicValues } from './category-values.js';
import { inLeadingCategories, ofProductType } from './precision.js';
import { Ranking } from './ranking.js';
import type { MerchandisingRequest } from './request.js';
import type { RuleContext } from './rule-context.js';
import { rulesFor, type SourcedRule } from './rule-index.js';
import type { ResolvedModes, SearchModes } from './search-modes.js';
import { merchandisingSettings } from './settings.js';
import { TargetReader } from './target-reader.js';

export interface RuleInput {
  readonly request: MerchandisingRequest;
  readonly context: RuleContext;
  readonly modes: ResolvedModes;
  /** The constraints that came with the search, such as a price phrase's. */
  readonly given: readonly Condition[];
  /** A shopper's sort overrules every action that ranks. */
  readonly isSorted: boolean;
}

export interface Redirect {
  readonly url: string;
  /** As the shopper typed it. */
  readonly query: string;
  /** As it was searched for. */
  readonly newQuery: string;
}

/** The plan for one product search, with what it takes to explain it. */
export interface MerchandisedPlan extends SearchPlan, Pick<RuleInput, 'modes' | 'given' | 'isSorted'> {
  /** Text match, when the mode that was set found nothing to narrow by. */
  readonly precision: SearchModes['precision'];
  readonly rules: readonly SourcedRule[];
  readonly actions: readonly RuleAction[];
  readonly redirect?: Redirect;
  /** What the text found, before any narrowing. */
  readonly found: Matches;
  readonly category?: Condition;
}

const PLACING: readonly RuleAction['kind'][] = ['add', 'top', 'sequence', 'lock', 'slot'];

/** Added products count as the weakest of the matches. */
function withAdded(matches: Matches, actions: readonly RuleAction[], view: IndexView): Matches {
  const ids = actions.flatMap(({ kind, products }) => (kind === 'add' ? products : []));
  if (ids.length === 0) return matches;
  const ordinals = ids.flatMap((id) => (typeof id === 'string' ? (view.ordinalOf(id) ?? []) : []));
  const weakest = matches.weights.reduce((least, weight) => Math.min(least, weight), matches.weights[0] ?? 0);
  return unite([matches, uniform(ordinals, weakest / 2)], 'max');
}

/** A product that a rule adds or places by name belongs in the results, and is no mere filler. */
function withoutPlaced(fillers: Int32Array, actions: readonly RuleAction[], view: IndexView): Int32Array {
  const ids = actions.flatMap(({ kind, products }) => (PLACING.includes(kind) ? products : []));
  const placed = new Set(ids.map((id) => typeof id === 'string' && view.ordinalOf(id)));
  return fillers.filter((ordinal) => !placed.has(ordinal));
}

/** Applies the precision and relaxation modes. It ignores the shopper's filters, so that facet counts stay true. */
function narrow(
  catalogView: CatalogView,
  { matches, text, isRelaxed }: TextMatch,
  { precision, relaxation }: ResolvedModes,
  constraints: readonly Condition[],
): Pick<MerchandisedPlan, 'matches' | 'precision'> {
  const selectionOf = (among: Matches) =>
    new Selection(catalogView.indexView, among, { filters: [], constraints });
  const keepsType = isRelaxed && relaxation.value === 'product_type';
  const relaxed = (keepsType && ofProductType(selectionOf(matches), text, catalogView)) || matches;
  const unchanged = { matches: relaxed, precision: 'text_match_precision' } as const;
  if (text === '' || precision.value === 'text_match_precision') return unchanged;

  const precise =
    precision.value === 'category_precision'
      ? inLeadingCategories(selectionOf(relaxed), catalogView)
      : ofProductType(selectionOf(relaxed), text, catalogView);
  return precise ? { matches: precise, precision: precision.value } : unchanged;
}

function enabledActions(
  catalogView: CatalogView,
  rules: readonly SourcedRule[],
  disabled: readonly Operation[],
): RuleAction[] {
  const { config, target } = catalogView;
  const reader = new TargetReader(config, target.rules, (leaf) => withDynamicValues(catalogView, leaf));
  const { allowDisablingRecall } = config.get(merchandisingSettings);
  return actionsOf(rules, reader).filter(
    (action) => !disabled.includes(action.operation) || (removes(action) && !allowDisablingRecall),
  );
}

function rankerOf(actions: readonly RuleAction[]): Ranker | undefined {
  const ranking = actions.filter(ranks);
  if (ranking.length === 0) return undefined;
  return (selection, order, count) => new Ranking(ranking, selection, order).first(count);
}

/** Turns what the text matched into a plan. Rules are looked up only now, so that a misspelt query gets its correction's. */
export function applyRules(catalogView: CatalogView, match: TextMatch, input: RuleInput): MerchandisedPlan {
  const { context, modes, given, isSorted } = input;
  const { disabled = [], drafts } = input.request;
  const corrected = match.correction ? { ...context, texts: [...context.texts, match.text] } : context;
  const rules = rulesFor(catalogView.config, corrected, drafts);
  const actions = enabledActions(catalogView, rules, disabled);

  const category =
    context.category === undefined ? undefined : withDynamicValues(catalogView, inCategory(context.category));
  const constraints = [
    ...given,
    ...(category ? [category] : []),
    ...actions.filter(removes).map(conditionOf),
  ];
  const { matches, precision } = narrow(catalogView, match, modes, constraints);
  const url = disabled.includes('redirect')
    ? undefined
    : rules.find(({ rule }) => rule.redirect)?.rule.redirect;
  const [typed = ''] = context.texts;
  return {
    matches: withAdded(matches, actions, catalogView.indexView),
    constraints,
    fillers: match.fillers && withoutPlaced(match.fillers, actions, catalogView.indexView),
    ranker: isSorted ? undefined : rankerOf(actions),
    modes,
    precision,
    rules,
    actions,
    redirect: url === undefined ? undefined : { url, query: typed, newQuery: match.text },
    found: match.matches,
    category,
    given,
    isSorted,
  };
}

/** Whether a rule could take products out of a search, told without running it. */
export function mayRemoveProducts({ config }: CatalogView, context: RuleContext): boolean {
  return rulesFor(config, context).some(
    ({ rule }) => rule.block?.length || rule.includeOnly?.length || rule.exclude?.length,
  );
}
