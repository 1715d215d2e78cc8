import { allocate, percentOf, sum } from '../../../shared/money.js';
import type { Taxes, TaxRate } from './settings.js';
import { stateKey } from './states.js';

export interface Destination {
  readonly country?: string;
  readonly state?: string | null;
}

export interface Taxable {
  readonly amount: number;
  readonly taxClass?: string;
}

export interface Taxed {
  /** In percent. */
  readonly taxRate: number;
  readonly tax: number;
  /** The home country's tax that the price holds, and that an export does not pay. */
  readonly taxDeducted: number;
}

const specificity = ({ taxClass, state, country }: TaxRate): number =>
  (taxClass ? 4 : 0) + (state ? 2 : 0) + (country ? 1 : 0);

/** The rates that hold at a destination, most specific first: a tax class outranks a state, and a state a country. */
function ratesAt(rates: readonly TaxRate[], { country, state }: Destination): TaxRate[] {
  const isThere = (name: string) => stateKey(country, name) === stateKey(country, state ?? '');
  return rates
    .filter((rate) => (!rate.country || rate.country === country) && (rate.state?.some(isThere) ?? true))
    .sort((a, b) => specificity(b) - specificity(a));
}

/** The tax is rounded once for each rate and then split, so cheap lines lose none of it. */
function applyRates(taxables: readonly Taxable[], rates: readonly TaxRate[], included: boolean): Taxed[] {
  const percents = taxables.map(
    ({ taxClass }) => rates.find((rate) => !rate.taxClass || rate.taxClass === taxClass)?.percent ?? 0,
  );
  const sharesByRate = [...new Set(percents)].map((percent) => {
    const amounts = taxables.map(({ amount }, index) => (percents[index] === percent ? amount : 0));
    return allocate(percentOf(sum(amounts), percent, included ? 100 + percent : 100), amounts);
  });
  return percents.map((taxRate, index) => ({
    taxRate,
    tax: sum(sharesByRate.map((shares) => shares[index] ?? 0)),
    taxDeducted: 0,
  }));
}

/** The tax on each amount. An export goes to another country, in which the shop charges no tax. */
export function taxesOn(
  taxables: readonly Taxable[],
  { rates, deductOnExportFrom: home }: Taxes,
  destination: Destination,
  included: boolean,
): Taxed[] {
  const there = ratesAt(rates, destination);
  const isAbroad = home !== undefined && (destination.country ?? home) !== home;
  if (!included || !isAbroad || there.some(({ percent }) => percent > 0))
    return applyRates(taxables, there, included);
  const atHome = applyRates(taxables, ratesAt(rates, { country: home }), true);
  return atHome.map(({ tax }) => ({ taxRate: 0, tax: 0, taxDeducted: tax }));
}
