import { merged } from '../merged.js';
import type { AttributeRules } from './attribute-rules.js';
import type { FacetRequest } from './query.js';
import type { Bucketing, RangeLimit } from './results/buckets.js';
import { type Condition, choicesOf, type FieldCondition, type Range } from './results/condition.js';
import { boundsOf, type CountedBucket, countRanges } from './results/range-facets.js';
import type { Selection } from './results/selection.js';
import { countValues, type FacetValue } from './results/value-facets.js';
import { withScratch } from './storage/scratch.js';
import { writeFacetPath } from './syntax/facet-path.js';

export interface Facet<Counted> {
  /** As the caller or the settings name the field. */
  readonly name: string;
  readonly entries: readonly Counted[];
}

const BY_YEAR: Bucketing = { gap: { count: 1, unit: 'year' } };

/** One `facet.range.gap` applies to every range facet, so a calendar gap is used only for dates, and a number only for numbers. */
const suits = ({ edges, gap }: Bucketing, hasDates: boolean): boolean =>
  gap === undefined ? edges !== undefined : (typeof gap === 'object') === hasDates;

/** The facets of one answer. Each kind is counted when it is asked for. */
export class Facets {
  readonly #selection: Selection;
  readonly #rules: AttributeRules;
  readonly #request: FacetRequest;
  readonly #choices: readonly FieldCondition[];

  constructor(
    selection: Selection,
    rules: AttributeRules,
    request: FacetRequest,
    filters: readonly Condition[],
  ) {
    this.#selection = selection;
    this.#rules = rules;
    this.#request = request;
    this.#choices = filters.filter((filter) => 'field' in filter);
  }

  values(): Facet<FacetValue>[] {
    const rules = this.#rules;
    const { fields = rules.defaultFacets(this.#selection.view), limit = rules.settings.facetLimit } =
      this.#request;
    const choices = this.#selection.filters.flatMap(choicesOf);
    return this.#each(fields, (field) => {
      const chosen = choices.filter((leaf) => leaf.field === field);
      return withScratch(() => countValues(this.#selection, field, limit, chosen));
    });
  }

  ranges(): Facet<CountedBucket>[] {
    const { ranges } = this.#request;
    return this.#each(ranges?.map(({ field }) => field) ?? this.#rules.defaultRanges(), (field, name) => {
      const asked = ranges?.find((range) => range.field === name);
      const { dates = 0, all = 0 } = this.#selection.view.shared.values.field(field)?.usage ?? {};
      const hasDates = dates * 2 > all;
      const set = [asked?.bucketing, this.#rules.bucketingOf(field)].find((it) => it && suits(it, hasDates));
      const limit = (given?: RangeLimit) => (given?.isDate === hasDates ? given.value : undefined);
      const bucketing = merged(set ?? (hasDates ? BY_YEAR : {}), {
        start: limit(asked?.start),
        end: limit(asked?.end),
      });
      return withScratch(() => countRanges(this.#selection, field, bucketing));
    });
  }

  bounds(name: string): Range | undefined {
    const field = this.#rules.fieldNamed(name);
    return this.#rules.isPrivate(field) ? undefined : boundsOf(this.#selection, field);
  }

  /** The facet path that gives exactly the documents counted for a choice: the other facets' choices, and this one. */
  pathTo(choice: FieldCondition): string {
    const field = this.#rules.fieldNamed(choice.field);
    return writeFacetPath([
      ...this.#choices.filter((it) => this.#rules.fieldNamed(it.field) !== field),
      choice,
    ]);
  }

  #each<Counted>(
    names: readonly string[],
    count: (field: string, name: string) => Counted[],
  ): Facet<Counted>[] {
    const facets = names.map((name) => {
      const field = this.#rules.fieldIn(this.#selection.view, name);
      return { name, entries: this.#rules.isFacetable(field) ? count(field, name) : [] };
    });
    return facets.filter(({ entries }) => entries.length > 0);
  }
}
