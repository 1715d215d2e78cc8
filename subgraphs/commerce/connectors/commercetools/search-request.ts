import { notSupported } from '../../../../shared/channels/connector-names.js';
import { quote, StoregraphError } from '../../../../shared/errors.js';
import { sum } from '../../../../shared/money.js';
import { readChoices } from '../../../../shared/search/syntax/filter-values.js';
import { readSortKeys } from '../../../../shared/search/syntax/search-params.js';
import type { FacetFieldFilterInput } from '../../generated/graph.js';
import type { PageArguments } from '../../search/graph-query.js';
import { findCategory } from './categories.js';
import type { PresentationContext } from './items.js';
import {
  type Expression,
  PRICE_FIELDS,
  type PriceFilter,
  priceRanges,
  selectablePrice,
} from './price-search.js';
import type { Project } from './project.js';

export interface SearchContext extends PresentationContext {
  /** One of the project's. */
  readonly language: string;
}

export interface SearchTarget {
  readonly text?: string;
  readonly categoryId?: string;
}

export const CATEGORY_FACET = 'category';
const MAX_TEXT_LENGTH = 256;
const FACET_VALUES = 50;
const MAX_EXPRESSIONS = 50;

const joined = (by: 'and' | 'or', parts: readonly Expression[]): Expression | undefined =>
  parts.length > 1 ? { [by]: parts } : parts[0];

/** Simple and compound expressions both count towards the limit. Only a compound one holds a list. */
function sizeOf(expression: Expression): number {
  return (
    1 + sum(Object.values(expression).flatMap((parts) => (Array.isArray(parts) ? parts.map(sizeOf) : [])))
  );
}

function checkLength(text: string, what: string): void {
  if (text.length <= MAX_TEXT_LENGTH) return;
  throw new StoregraphError('BAD_USER_INPUT', `${what} takes at most ${MAX_TEXT_LENGTH} characters.`);
}

/** Writes the body of a Product Search. */
export class SearchRequest {
  /** Those of the filters that `body` has read. */
  readonly priceFilters: PriceFilter[] = [];
  readonly #project: Project;
  readonly #context: SearchContext;

  constructor(project: Project, context: SearchContext) {
    this.#project = project;
    this.#context = context;
  }

  body({ text = '', categoryId }: SearchTarget, { queryHint, sortFields }: PageArguments): object {
    if (queryHint?.customFieldFilterExpression || queryHint?.facetPath)
      throw this.#unsupported('filter expressions and paths');
    const target = [...this.#words(text.trim()), ...(categoryId ? [this.#inCategories([categoryId])] : [])];
    const filters = (queryHint?.facetFieldFilters ?? []).flatMap((filter) =>
      filter ? this.#filter(filter) : [],
    );
    const without = (facet?: string) =>
      joined('and', [...target, ...filters.filter(({ id }) => id !== facet).map(({ test }) => test)]);

    const query = without();
    if (query && sizeOf(query) > MAX_EXPRESSIONS) {
      const limit = `commercetools takes at most ${MAX_EXPRESSIONS} expressions in a search`;
      throw new StoregraphError(
        'BAD_USER_INPUT',
        `Choose fewer filters: ${limit}, and these need ${sizeOf(query)}.`,
      );
    }

    // A facet's counts ignore its own filter, so one that has a filter starts from all products and repeats the rest.
    const facets = [CATEGORY_FACET, ...Object.keys(this.#project.settings.facets)].map((name) => ({
      distinct: {
        name,
        ...this.#field(name),
        ...(filters.some(({ id }) => id === name) && { scope: 'all', filter: without(name) }),
        level: 'products',
        limit: FACET_VALUES,
      },
    }));
    const sort = readSortKeys(sortFields ?? '').map(({ field, descending }) =>
      this.#sortKey(field, descending),
    );
    return { query, facets, sort: sort.length > 0 ? sort : undefined };
  }

  #unsupported(what: string): StoregraphError {
    return notSupported(this.#project.name, what);
  }

  #words(value: string): Expression[] {
    if (value === '' || value === '*') return [];
    checkLength(value, 'A search');
    const { language } = this.#context;
    const texts = this.#project.settings.searchFields.map((field) => ({
      fullText: { field, language, value },
    }));
    return [{ or: [...texts, { exact: { field: 'variants.sku', value, caseInsensitive: true } }] }];
  }

  #field(facet: string): Expression {
    if (facet === CATEGORY_FACET) return { field: 'categoriesSubTree' };
    const { facets } = this.#project.settings;
    const fieldType = Object.hasOwn(facets, facet) ? facets[facet] : undefined;
    if (!fieldType) throw this.#unsupported(`filtering by ${quote(facet)}, which is not among its facets`);
    return {
      field: `variants.attributes.${facet}${fieldType.endsWith('enum') ? '.label' : ''}`,
      fieldType,
      language: /^(set_)?l/.test(fieldType) ? this.#context.language : undefined,
    };
  }

  #inCategories(names: readonly string[]): Expression {
    const values = names.map((name) => findCategory(this.#context.categories, name)?.id ?? name);
    return this.#oneOf(CATEGORY_FACET, values);
  }

  #oneOf(facet: string, values: readonly string[]): Expression {
    for (const value of values) checkLength(value, "A filter's value");
    return { exact: { ...this.#field(facet), values: [...new Set(values)] } };
  }

  #selectablePrice(): Expression[] {
    return selectablePrice(this.#context.scope.currency, this.#project.settings.country);
  }

  #costing(filter: PriceFilter): Expression {
    this.priceFilters.push(filter);
    const inRange = joined('or', priceRanges(filter, this.#context.scope.currency));
    return { and: [inRange, ...this.#selectablePrice()] };
  }

  #filter({ id, values: given }: FacetFieldFilterInput): { id: string; test: Expression }[] {
    const { values = [], ranges = [] } = readChoices(
      id,
      given.filter((value) => value !== null),
    );
    const priceField = PRICE_FIELDS.get(id);
    if ((priceField ? values : ranges).length > 0)
      throw this.#unsupported(`this kind of filter on ${quote(id)}`);

    if (values.length + ranges.length === 0) return [];
    if (priceField) return [{ id, test: this.#costing({ ...priceField, ranges }) }];
    return [{ id, test: id === CATEGORY_FACET ? this.#inCategories(values) : this.#oneOf(id, values) }];
  }

  #sortKey(name: string, descending: boolean): Expression {
    const order = descending ? 'desc' : 'asc';
    if (name === 'displayName') return { field: 'name', language: this.#context.language, order };
    const field = PRICE_FIELDS.get(name);
    if (!field) throw this.#unsupported(`sorting by ${quote(name)}`);
    return { field: field.path, order, mode: 'min', filter: { and: this.#selectablePrice() } };
  }
}
