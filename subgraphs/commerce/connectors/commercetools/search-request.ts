import { notSupported } from '../../../../shared/channels/connector-names.js';
import { quote, StoregraphError } from '../../../../shared/errors.js';
import { exponentOf } from '../../../../shared/money.js';
import type { Range } from '../../../../shared/search/results/condition.js';
import { readChoices } from '../../../../shared/search/syntax/filter-values.js';
import { readSortKeys } from '../../../../shared/search/syntax/search-params.js';
import type { FacetFieldFilterInput } from '../../generated/graph.js';
import type { PageArguments } from '../../search/graph-query.js';
import { findCategory } from './categories.js';
import type { PresentationContext } from './items.js';
import type { Project } from './project.js';

/** A part of a query in the backend's search query language. */
type Expression = Readonly<Record<string, unknown>>;

export interface SearchTarget {
  readonly text?: string;
  readonly categoryId?: string;
}

export const CATEGORY_FACET = 'category';
const MAX_TEXT_LENGTH = 256;
const FACET_VALUES = 50;
const PRICE_FIELDS = new Map([
  ['listPrice', 'variants.prices.centAmount'],
  ['purchasePrice', 'variants.prices.currentCentAmount'],
]);

const joined = (by: 'and' | 'or', parts: readonly Expression[]): Expression | undefined =>
  parts.length > 1 ? { [by]: parts } : parts[0];

/** Writes the body of a Product Search. */
export class SearchRequest {
  readonly #project: Project;
  readonly #context: PresentationContext;

  constructor(project: Project, context: PresentationContext) {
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

    // A facet's counts ignore its own filter, so each starts from all products and repeats the rest of the query.
    const facets = [CATEGORY_FACET, ...Object.keys(this.#project.settings.facets)].map((name) => ({
      distinct: {
        name,
        ...this.#field(name),
        scope: 'all',
        filter: without(name),
        level: 'products',
        limit: FACET_VALUES,
      },
    }));
    const sort = readSortKeys(sortFields ?? '').map(({ field, descending }) =>
      this.#sortKey(field, descending),
    );
    return { query: without(), facets, sort: sort.length > 0 ? sort : undefined };
  }

  #unsupported(what: string): StoregraphError {
    return notSupported(this.#project.name, what);
  }

  #words(value: string): Expression[] {
    if (value === '' || value === '*') return [];
    if (value.length > MAX_TEXT_LENGTH) {
      throw new StoregraphError('BAD_USER_INPUT', `A search takes at most ${MAX_TEXT_LENGTH} characters.`);
    }
    const language = this.#context.scope.locale;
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
      language: /^(set_)?l/.test(fieldType) ? this.#context.scope.locale : undefined,
    };
  }

  #inCategories(names: readonly string[]): Expression {
    const values = names.map((name) => findCategory(this.#context.categories, name)?.id ?? name);
    return { exact: { ...this.#field(CATEGORY_FACET), values } };
  }

  #inCurrency(): Expression {
    return { exact: { field: 'variants.prices.currencyCode', value: this.#context.scope.currency } };
  }

  #priceRange(field: string, { min, max }: Range): Expression {
    const scale = 10 ** exponentOf(this.#context.scope.currency);
    const minorUnits = (bound: number) => (Number.isFinite(bound) ? Math.round(bound * scale) : undefined);
    return {
      and: [{ range: { field, gte: minorUnits(min) ?? 0, lte: minorUnits(max) } }, this.#inCurrency()],
    };
  }

  #filter({ id, values: given }: FacetFieldFilterInput): { id: string; test: Expression }[] {
    const { values = [], ranges = [] } = readChoices(
      id,
      given.filter((value) => value !== null),
    );
    const priceField = PRICE_FIELDS.get(id);
    if ((priceField ? values : ranges).length > 0)
      throw this.#unsupported(`this kind of filter on ${quote(id)}`);

    const tests = priceField ? ranges.map((range) => this.#priceRange(priceField, range)) : [];
    if (values.length > 0) {
      tests.push(
        id === CATEGORY_FACET ? this.#inCategories(values) : { exact: { ...this.#field(id), values } },
      );
    }
    const test = joined('or', tests);
    return test ? [{ id, test }] : [];
  }

  #sortKey(name: string, descending: boolean): Expression {
    const order = descending ? 'desc' : 'asc';
    if (name === 'displayName') return { field: 'name', language: this.#context.scope.locale, order };
    const field = PRICE_FIELDS.get(name);
    if (!field) throw this.#unsupported(`sorting by ${quote(name)}`);
    return { field, order, mode: 'min', filter: this.#inCurrency() };
  }
}
