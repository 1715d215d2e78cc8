import type { Phrase } from './synonyms.js';

/** Each clothing size, by its abbreviation, as the words that `wordsOf` gives. */
const SIZES: readonly (readonly Phrase[])[] = [
  'xxs, 2 xs, xx small, extra extra small',
  'xs, x small, xsmall, extra small',
  's, small',
  'm, medium',
  'l, large',
  'xl, x large, xlarge, extra large',
  'xxl, 2 xl, xx large, 2 x large, extra extra large, double extra large',
  'xxxl, 3 xl, xxx large, 3 x large, triple extra large',
].map((names) => names.split(', ').map((name) => name.split(' ')));

const BY_NAME = new Map(SIZES.flatMap((names) => names.map((name) => [name.join(' '), names])));
const FIRST_WORDS = new Set(SIZES.flat().map(([first]) => first));
const LONGEST = 3;

export interface NamedSize {
  readonly start: number;
  readonly end: number;
  /** The term that the size is indexed under. No text yields it. */
  readonly term: string;
  readonly names: readonly Phrase[];
}

/** The sizes that the words name. The longest name wins, so `extra large` is not also `large`. */
export function sizesIn(words: readonly string[]): NamedSize[] {
  const sizes: NamedSize[] = [];
  for (let start = 0; start < words.length; start++) {
    if (!FIRST_WORDS.has(words[start])) continue;
    // The `m` of `2 m` is a unit.
    if (/^[sml]$/.test(words[start] ?? '') && /^\d/.test(words[start - 1] ?? '')) continue;
    for (let end = Math.min(words.length, start + LONGEST); end > start; end--) {
      const names = BY_NAME.get(words.slice(start, end).join(' '));
      if (!names) continue;
      sizes.push({ start, end, term: `#${names[0]?.[0]}`, names });
      start = end - 1;
      break;
    }
  }
  return sizes;
}

/** The words, with one term in place of each size's name. */
export function withSizeTerms(words: readonly string[]): string[] {
  return sizesIn(words).reduceRight(
    (all, { start, end, term }) => all.toSpliced(start, end - start, term),
    [...words],
  );
}
