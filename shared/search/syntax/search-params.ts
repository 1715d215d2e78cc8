import { quote, StoregraphError } from '../../errors.js';
import { checkLimit } from '../limits.js';
import type { SearchQuery } from '../query.js';
import { readGap } from '../results/buckets.js';
import type { SortKey } from '../results/order.js';
import { readFacetPath } from './facet-path.js';
import { readFilterExpression } from './filter-expression.js';
import { readRangeLimit } from './range-limits.js';

export type Refinements = Pick<SearchQuery, 'path' | 'facets' | 'spellcorrect' | 'relax' | 'pricePhrases'> &
  Required<Pick<SearchQuery, 'filters'>>;

const refuse = (name: string, value: string, expected: string) =>
  new StoregraphError('BAD_USER_INPUT', `The parameter ${name} must be ${expected}, not ${quote(value)}.`);

/** An empty parameter counts as absent, here and below. */
export function choiceParam<const Choice extends string>(
  params: URLSearchParams,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const value = params.get(name);
  if (!value) return undefined;
  const choice = choices.find((it) => it === value);
  if (!choice) throw refuse(name, value, `one of ${choices.join(', ')}`);
  return choice;
}

export function countParam(params: URLSearchParams, name: string): number | undefined {
  const value = params.get(name);
  if (!value) return undefined;
  if (!/^\d{1,15}$/.test(value)) throw refuse(name, value, 'a whole number of 0 or more');
  return Number(value);
}

/** Takes repeats and commas alike. */
export function listParam(params: URLSearchParams, name: string): string[] {
  const entries = params.getAll(name).flatMap((value) => value.split(','));
  return [...new Set(entries.map((entry) => entry.trim()).filter(Boolean))];
}

function facetsFrom(params: URLSearchParams): SearchQuery['facets'] {
  const [fields, ranges] = [listParam(params, 'facet.field'), listParam(params, 'facet.range')];
  const limit = countParam(params, 'facet.limit');
  checkLimit('facets', fields.length + ranges.length, 'facets');
  checkLimit('facetValues', limit ?? 0, 'values in a facet');
  const rangeOf = (field: string) => {
    const option = (name: string) =>
      params.get(`f.${field}.facet.range.${name}`) || params.get(`facet.range.${name}`);
    const [gap, from, to] = [option('gap'), option('start'), option('end')];
    const [start, end] = [from, to].map((it) => (it && it !== '*' ? readRangeLimit(it) : undefined));
    if (start && end && start.isDate === end.isDate && end.value <= start.value)
      throw refuse('facet.range.end', to ?? '', 'after the start');
    return { field, bucketing: gap ? { gap: readGap(gap) } : undefined, start, end };
  };
  return {
    limit,
    fields: fields.length > 0 ? fields : undefined,
    ranges: ranges.length > 0 ? ranges.map(rangeOf) : undefined,
  };
}

/** The parameters that mean the same on the Discovery route and in the graph's `queryHint.params`. */
export function readRefinements(params: URLSearchParams): Refinements {
  const relaxation = choiceParam(params, 'query.relaxation', ['on', 'product_type', 'off']);
  const pricePhrases = choiceParam(params, 'query.price_phrases', ['on', 'off']);
  const filtersIn = (name: string) =>
    params.getAll(name).flatMap((it) => readFilterExpression(it, `The ${name}`));
  return {
    filters: [...filtersIn('fq'), ...filtersIn('efq')],
    path: readFacetPath(params.get('facet.path') ?? ''),
    facets: facetsFrom(params),
    spellcorrect: choiceParam(params, 'query.spellcorrect', ['term_frequency', 'closest_match', 'off']),
    relax: relaxation && relaxation !== 'off',
    pricePhrases: pricePhrases && pricePhrases === 'on',
  };
}

/** Reads the storefront's `-purchasePrice,displayName` and Discovery's `sale_price desc,title asc`. */
export function readSortKeys(text: string): SortKey[] {
  const keys = text.split(',').map((key) => key.trim());
  return keys.filter(Boolean).map((key) => {
    const direction = /\s(asc|desc)$/i.exec(key);
    const field = key.slice(0, direction?.index).replace(/^[+-]/, '').trim();
    return { field, descending: key.startsWith('-') || direction?.[1]?.toLowerCase() === 'desc' };
  });
}
