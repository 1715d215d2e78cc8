import { iso31662 } from 'iso-3166/2.js';

/** Case, accents, spaces and punctuation make no difference. */
const plain = (text: string): string =>
  text
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

const statesByCountry = new Map<string, Map<string, string>>();

function listStates(country: string): Map<string, string> {
  const codes = new Map<string, string>();
  const states = iso31662.filter(({ code }) => code.startsWith(`${country}-`));
  for (const { code, name } of states) codes.set(plain(name), code);
  for (const { code } of states) codes.set(plain(code), code).set(plain(code.slice(3)), code);
  return codes;
}

/** The same for `N.Y.`, `US-NY` and `New York`: the ISO 3166-2 code, or the plain text where that knows none. */
export function stateKey(country: string | undefined, state: string): string {
  if (!country) return plain(state);
  if (!statesByCountry.has(country)) statesByCountry.set(country, listStates(country));
  return statesByCountry.get(country)?.get(plain(state)) ?? plain(state);
}
