import { spellingsOfUnit } from './units.js';
import { isNumber } from './words.js';

const FRACTION = /^(?:(\d+)-)?(\d+)\/(\d+)$/;
/** Those of a ruler. Any other pair of numbers with a slash is more often a choice or a ratio: `10/100`, `5/6`. */
const DENOMINATORS = [2, 4, 8, 16, 32, 64];

/** What a number stands for: `1-1/2` and `1.50` give 1.5. A code such as `007` has no value. */
export function valueOfNumber(word: string): number | undefined {
  if (/^(?:0|[1-9]\d{0,5})(?:\.\d{1,6})?$/.test(word)) return Number(word);
  const [, whole = '0', numerator, denominator] = FRACTION.exec(word) ?? [];
  const isProper = DENOMINATORS.includes(Number(denominator)) && Number(numerator) < Number(denominator);
  return isProper ? Number(whole) + Number(numerator) / Number(denominator) : undefined;
}

/** `1.5` gives `1` and `1/2`, and `0.5` gives `1/2` alone. */
export function asFraction(value: number): string[] | undefined {
  const denominator = DENOMINATORS.find((it) => Number.isInteger(value * it));
  if (denominator === undefined || Number.isInteger(value)) return undefined;
  const fraction = `${(value % 1) * denominator}/${denominator}`;
  return value < 1 ? [fraction] : [String(Math.floor(value)), fraction];
}

/** Every single word with the same value, the word itself among them: `0.5`, `0.50` and `1/2`. */
export function spellingsOfNumber(word: string): string[] {
  const value = valueOfNumber(word);
  if (value === undefined) return [word];
  const padded = [1, 2, 3].map((digits) => value.toFixed(digits)).filter((it) => Number(it) === value);
  return [...new Set([word, String(value), ...padded, asFraction(value)?.join('-') ?? word])];
}

const NUMBER_WORDS = new Map(
  Object.entries({
    de: 'ein zwei drei vier funf sechs sieben acht neun zehn elf zwolf',
    en: 'one|single two|double three|triple four five six seven eight nine ten eleven twelve|dozen',
    es: 'uno dos tres cuatro cinco seis siete ocho nueve diez once doce',
    fr: 'un deux trois quatre cinq six sept huit neuf dix onze douze',
    nl: 'een twee drie vier vijf zes zeven acht negen tien elf twaalf',
  }).map(([code, list]) => [code, list.split(' ').map((words, at) => [String(at + 1), ...words.split('|')])]),
);
NUMBER_WORDS.get('en')?.push(
  ...'13 thirteen,14 fourteen,15 fifteen,16 sixteen,18 eighteen,20 twenty,30 thirty,40 forty,50 fifty,60 sixty,1/2 half,1/4 quarter'
    .split(',')
    .map((pair) => pair.split(' ')),
);

/** The other ways to say a small number: `two` gives `2` and `double`. */
export function otherNamesOfNumber(word: string, languageCode: string): string[] {
  const names = NUMBER_WORDS.get(languageCode)?.find((it) => it.includes(word));
  return names?.filter((it) => it !== word) ?? [];
}

const isLabel = (word = ''): boolean => /^[whdl]$/.test(word) || spellingsOfUnit(word) !== undefined;

/** The value of the number at `at`, with the fraction that follows it. */
function valueAt(words: readonly string[], at: number): number | undefined {
  const value = valueOfNumber(words[at] ?? '');
  const next = words[at + 1] ?? '';
  return value !== undefined && /^\d+\//.test(next) ? value + (valueOfNumber(next) ?? 0) : value;
}

/** The two sides of the dimension whose `x` is at `at`: 5 and 8 of `5x8`, `5 ft. W x 8 ft.` and `5'3" x 8'`. */
export function dimensionAt(words: readonly string[], at: number): [number, number] | undefined {
  if ((words[at] !== 'x' && words[at] !== 'by') || !isNumber(words[at + 1] ?? '')) return undefined;
  let start = at - 1;
  while (start > at - 3 && isLabel(words[start])) start--;
  if (words[start]?.includes('/') && /^\d\d?$/.test(words[start - 1] ?? '')) start--;
  else if (spellingsOfUnit(words[start - 1] ?? '')?.includes('ft') && isNumber(words[start - 2] ?? ''))
    start -= 2;
  const [first, second] = [valueAt(words, start), valueAt(words, at + 1)];
  return first === undefined || second === undefined ? undefined : [first, second];
}

/** The term that a dimension is indexed under. No text yields it. */
export const dimensionTerm = (first: number, second: number): string => `#${first}x${second}`;
