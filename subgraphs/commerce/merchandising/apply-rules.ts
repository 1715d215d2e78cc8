import { StoregraphError } from '../../../shared/errors.js';
import type { IndexView } from '../../../shared/search/indexing/index-view.js';
import { type Matches, uniform, unite } from '../../../shared/search/indexing/matches.js';
import type { TextMatch } from '../../../shared/search/matching/match-text.js';
import type { SearchQuery } from '../../../shared/search/query.js';
import { type Condition, type FieldCondition, mapLeaves } from '../../../shared/search/results/condition.js';
import { Selection } from '../../../shared/search/results/selection.js';
import { type Answer, type Course, search } from '../../../shared/search/search.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { ranks, removes, type Step, stepsOf } from './actions.js';
import { inCategory, withDynamicValues } from './category-values.js';
import { inLeadingCategories, ofProductType } from './precision.js';
import { Ranking } from './ranking.js';
import type { MerchandisingRequest } from './request.js';
import type { Occasion } from './rule-context.js';
import { type FiledRule, rulesFor } from './rule-index.js';
import { type ResolvedModes, resolveModes, type SearchModes } from './search-modes.js';
import { merchandisingSettings } from './settings.js';
import { anyOf, TargetReader } from './target-reader.js';

export interface Redirect {
  readonly url: string;
  /** As the shopper typed it. */
  readonly query: string;
  /** As it was searched for. */
  readonly newQuery: string;
}

/** What merchandising made of one search, with what it takes to explain it. */
export interface Merchandised extends Course {
  readonly modes: ResolvedModes;
  /** Text match, when the mode that was set found nothing to narrow by. */
  readonly precision: SearchModes['precision'];
  readonly rules: readonly FiledRule[];
  readonly steps: readonly Step[];
  readonly redirect?: Redirect;
  /** What the text found, before any narrowing. */
  readonly found: Matches;
  readonly category?: Condition;
  /** The conditions that came with the search: those of a price phrase. */
  readonly given: readonly Condition[];
  readonly isSorted: boolean;
}

/** What a variant must meet in order to get past a step that removes products. */
export function conditionOf({ kind, products }: Step): Condition {
  return kind === 'includeOnly' ? anyOf(products) : { not: anyOf(products) };
}

function occasionOf(
  { scope }: CatalogView,
  query: SearchQuery,
  typed: string,
  request: MerchandisingRequest,
): Occasion {
  if (request.time !== undefined && scope.previewAt === undefined) {
    throw new StoregraphError(
      'FORBIDDEN',
      'The parameter merchandising.ts is a preview, and needs an admin key in the header storegraph-preview-key.',
    );
  }
  const { category, similarTo } = query;
  // With neither words nor a category, it is the page of all categories.
  const isBrowsing = category !== undefined || typed.trim() === '';
  const plainType = similarTo ? 'similar' : isBrowsing ? 'category' : 'keyword';
  const { searchType = plainType, requestType = 'search', widget } = request;
  const hasText = searchType === 'keyword' || typed.trim() !== '';
  const texts = hasText ? [...new Set([typed, query.text])] : [];
  const time = request.time ?? scope.previewAt ?? Date.now();
  return { scope, texts, category, requestType, searchType, widget, time };
}

/** Added products count as the weakest of the matches. */
function withAdded(matches: Matches, steps: readonly Step[], view: IndexView): Matches {
  const ids = steps.flatMap(({ kind, products }) => (kind === 'add' ? products : []));
  if (ids.length === 0) return matches;
  const slots = ids.flatMap((id) => (typeof id === 'string' ? (view.slotOf(id) ?? []) : []));
  const weakest = matches.weights.reduce((least, weight) => Math.min(least, weight), matches.weights[0] ?? 0);
  return unite([matches, uniform(slots, weakest / 2)], 'max');
}

/** Applies the shop's search settings and rules to one search. */
export class Merchandiser {
  readonly #query: SearchQuery;
  readonly #catalogView: CatalogView;
  readonly #request: MerchandisingRequest;
  readonly #occasion: Occasion;
  readonly #typed: string;
  readonly #modes: ResolvedModes;
  readonly #withDynamic = (leaf: FieldCondition) => withDynamicValues(this.#catalogView, leaf);

  /** `typed` is the text with its price phrase, which `query` has lost. */
  constructor(catalogView: CatalogView, query: SearchQuery, typed: string, request: MerchandisingRequest) {
    this.#catalogView = catalogView;
    this.#request = request;
    this.#typed = typed;
    this.#occasion = occasionOf(catalogView, query, typed, request);
    this.#query = query;
    const { precision, relaxation = query.relax === false ? 'off' : undefined } = request.modes ?? {};
    const asked = { precision, relaxation, spellcorrect: query.spellcorrect };
    this.#modes = resolveModes(catalogView.config, this.#occasion, asked);
  }

  /** Whether a rule could take products out of this search, told without running it. */
  get mayRemove(): boolean {
    const rules = rulesFor(this.#catalogView.config, this.#occasion);
    return rules.some(({ rule }) => rule.block?.length || rule.includeOnly?.length || rule.exclude?.length);
  }

  search(constraints: readonly Condition[]): Answer & { readonly merchandising: Merchandised } {
    const { spellcorrect, relaxation } = this.#modes;
    const relax = relaxation.value !== 'off' && this.#occasion.requestType !== 'suggest';
    const query = {
      ...this.#query,
      // A category may be a dynamic one, which the index does not know.
      category: undefined,
      filters: this.#query.filters?.map((filter) => mapLeaves(filter, this.#withDynamic)),
      path: this.#query.path?.map(this.#withDynamic),
      spellcorrect: spellcorrect.value,
      relax,
    };
    let merchandising: Merchandised | undefined;
    const answer = search(this.#catalogView.target, query, {
      constraints,
      steer: (...found) => {
        merchandising = this.#steer(...found);
        return merchandising;
      },
    });
    if (!merchandising) throw new Error('The search ended without being steered.');
    return { ...answer, merchandising };
  }

  /** Rules are looked up once the text is matched, so that a misspelt query gets those of its correction. */
  #steer(match: TextMatch, view: IndexView, given: readonly Condition[], isSorted: boolean): Merchandised {
    const { config, target } = this.#catalogView;
    const { disabled = [], drafts } = this.#request;
    const { texts, category: categoryId } = this.#occasion;
    const occasion = match.correction ? { ...this.#occasion, texts: [...texts, match.text] } : this.#occasion;
    const rules = rulesFor(config, occasion, drafts);
    const reader = new TargetReader(config, target.rules, this.#withDynamic);
    const { allowDisablingRecall } = config.get(merchandisingSettings);
    const steps = stepsOf(rules, reader).filter(
      (step) => !disabled.includes(step.operation) || (removes(step) && !allowDisablingRecall),
    );

    const category = categoryId === undefined ? undefined : this.#withDynamic(inCategory(categoryId));
    const constraints = [
      ...given,
      ...(category ? [category] : []),
      ...steps.filter(removes).map(conditionOf),
    ];
    const { matches, precision } = this.#narrowed(match, view, constraints);
    const ranking = isSorted ? [] : steps.filter(ranks);
    const url = disabled.includes('redirect')
      ? undefined
      : rules.find(({ rule }) => rule.redirect)?.rule.redirect;
    return {
      matches: withAdded(matches, steps, view),
      constraints,
      ranker:
        ranking.length > 0
          ? (selection, order, count) => new Ranking(ranking, selection, order).first(count)
          : undefined,
      modes: this.#modes,
      precision,
      rules,
      steps,
      redirect: url === undefined ? undefined : { url, query: this.#typed, newQuery: match.text },
      found: match.matches,
      category,
      given,
      isSorted,
    };
  }

  /** Looks past the shopper's filters, so that choosing a facet value gives the count that it promised. */
  #narrowed({ matches, text, isRelaxed }: TextMatch, view: IndexView, constraints: readonly Condition[]) {
    const catalogView = this.#catalogView;
    const { precision, relaxation } = this.#modes;
    const selectionOf = (among: Matches) => new Selection(view, among, { filters: [], constraints });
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
}
