import type { Facets } from './facets.js';
import type { CountedBucket } from './results/range-facets.js';
import type { FacetValue } from './results/value-facets.js';
import { facetValueId } from './syntax/filter-values.js';

class PresentedValue {
  readonly id: string;
  readonly parentId: string | undefined;
  readonly name: string;
  readonly count: number;
  readonly selected: boolean;
  readonly #facets: Facets;
  readonly #field: string;
  readonly #value: string;
  #path: string | undefined;

  constructor(
    facets: Facets,
    field: string,
    idPrefix: string,
    { value, count, isChosen, category }: FacetValue,
  ) {
    const parent = category?.path.at(-2);
    this.id = idPrefix + value;
    this.parentId = parent && idPrefix + parent.id;
    this.name = category?.name || value;
    this.count = count;
    this.selected = isChosen;
    this.#facets = facets;
    this.#field = field;
    this.#value = value;
  }

  get path(): string {
    this.#path ??= this.#facets.pathTo({ field: this.#field, values: [this.#value] });
    return this.#path;
  }
}

class PresentedRange {
  readonly start: string;
  readonly end: string;
  readonly count: number;
  readonly #facets: Facets;
  readonly #field: string;
  readonly #bucket: CountedBucket;
  #path: string | undefined;

  constructor(facets: Facets, field: string, bucket: CountedBucket) {
    this.start = bucket.start;
    this.end = bucket.end;
    this.count = bucket.count;
    this.#facets = facets;
    this.#field = field;
    this.#bucket = bucket;
  }

  get path(): string {
    this.#path ??= this.#facets.pathTo({ field: this.#field, ranges: [this.#bucket] });
    return this.#path;
  }
}

interface PresentedFacet<Value> {
  readonly id: string;
  readonly name: string;
  readonly values: readonly Value[];
}

/**
 * Every lazy field of an answer is a class's getter, as here, so that what a query does not select costs nothing.
 * A compiled query reads a field several times, so a getter that builds something memoizes it with `??=`.
 *
 * A getter in an object literal will not do: V8 allocates each one in its old space, from where it keeps the
 * whole request alive until the next full collection.
 */
class PresentedFacets {
  readonly #facets: Facets;
  #fields: PresentedFacet<PresentedValue>[] | undefined;
  #ranges: PresentedFacet<PresentedRange>[] | undefined;

  constructor(facets: Facets) {
    this.#facets = facets;
  }

  get fields() {
    this.#fields ??= this.#facets.values().map(({ name, entries }) => {
      const idPrefix = facetValueId(name, '');
      const values = entries.map((value) => new PresentedValue(this.#facets, name, idPrefix, value));
      return { id: name, name, values };
    });
    return this.#fields;
  }

  get ranges() {
    this.#ranges ??= this.#facets.ranges().map(({ name, entries }) => ({
      id: name,
      name,
      values: entries.map((bucket) => new PresentedRange(this.#facets, name, bucket)),
    }));
    return this.#ranges;
  }
}

/** Facets as the graph gives them, for items and articles alike. */
export function facetResultOf(facets: Facets): PresentedFacets {
  return new PresentedFacets(facets);
}
