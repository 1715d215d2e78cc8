import { present } from '../graph/request';
import { formatAmount } from '../product/price';
import { labelOf } from '../product/product-grid';
import { choiceEnding } from './facet-path';
import type { FacetsFragment } from './generated/search';

export interface FacetOption {
  readonly id: string;
  readonly parentId: string | null;
  readonly name: string;
  readonly count: number;
  readonly choice: string;
}

export interface Facet {
  readonly label: string;
  readonly options: readonly FacetOption[];
}

type Currency = string | null | undefined;

/** An open end is null, or NaN where a facet wrote `*`. */
export function priceLabel(min: number | null, max: number | null, currency: Currency): string {
  if (!max) return `${formatAmount(min || 0, currency)} and up`;
  if (!min) return `Up to ${formatAmount(max, currency)}`;
  return `${formatAmount(min, currency)} to ${formatAmount(max, currency)}`;
}

/** Gives values and price ranges one shape, with the price second. */
export function facetsOf(result: FacetsFragment | null, currency: Currency): Facet[] {
  const facets: Facet[] = present(result?.fields).map(({ id, values }) => ({
    label: labelOf(id),
    options: present(values).map((value) => ({ ...value, choice: choiceEnding(value.path) })),
  }));
  const ranges = present(result?.ranges).find(({ id }) => id === 'purchasePrice');
  const options = present(ranges?.values).map(({ start, end, count, path }) => {
    const name = priceLabel(Number(start), Number(end), currency);
    return { id: start, parentId: null, name, count, choice: choiceEnding(path) };
  });
  return options.length > 0 ? facets.toSpliced(1, 0, { label: 'Price', options }) : facets;
}
