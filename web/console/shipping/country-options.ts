import { countriesIn } from '../../countries';

const COUNTRIES = countriesIn('en');
const NAMES = new Map(COUNTRIES.map(({ value, label }) => [value, label]));

export const countryName = (written: string): string => NAMES.get(written) ?? written;

/** A file may name a country in words, and that spelling stays on offer. */
export const countryOptions = (...written: (string | undefined)[]): typeof COUNTRIES => [
  ...[...new Set(written)].flatMap((it) =>
    it === undefined || NAMES.has(it) ? [] : [{ value: it, label: it }],
  ),
  ...COUNTRIES,
];
