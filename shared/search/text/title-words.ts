import { wordsOf } from './words.js';

export interface TitleWord {
  readonly word: string;
  /** How much the word says about what the thing is, from 0 to 1. */
  readonly emphasis: number;
  /** Whether a name ends here. In English that marks its head: a `Lamp Shade` is a shade, and a `Desk Lamp` a lamp. */
  readonly endsName: boolean;
}

/** After these, a title says what the thing goes with: `Case for iPhone`, `Sofa with Ottoman`. */
const QUALIFIER_STARTS = new Set(
  'for with fits replaces compatible without fur mit pour avec para voor'.split(' '),
);
const QUALIFIER = 0.4;
/** The `aa` of `FA831AA` is no battery size. */
const FRAGMENT = 0.3;
const BREAK = /,(?!\d)|[;(|]|\s[-–—]\s/;

export const startsQualifier = (word: string): boolean => QUALIFIER_STARTS.has(word);

function partsOf(clause: string): { word: string; isCode: boolean }[] {
  const parts = [];
  for (const chunk of clause.split(/\s+/)) {
    const words = wordsOf(chunk);
    const isCode = words.length > 2 && /\d/.test(chunk) && /^[A-Z\d]+$/.test(chunk);
    for (const word of words) parts.push({ word, isCode });
  }
  return parts;
}

/** The same words as `wordsOf` gives, each with the part that it plays in a title. */
export function titleWords(title: string): TitleWord[] {
  const found: TitleWord[] = [];
  let isQualifier = false;
  for (const clause of title.split(BREAK)) {
    const parts = partsOf(clause);
    for (const [at, { word, isCode }] of parts.entries()) {
      const next = parts[at + 1]?.word;
      isQualifier ||= at > 0 && startsQualifier(word);
      const endsName =
        !isQualifier &&
        !isCode &&
        (next === undefined || next === 'in' || startsQualifier(next) || /^\d/.test(next));
      found.push({ word, emphasis: isQualifier ? QUALIFIER : isCode ? FRAGMENT : 1, endsName });
    }
  }
  return found;
}
