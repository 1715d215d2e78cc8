import { spellingsOfUnit } from './units.js';
import { isNumber, wordsOf } from './words.js';

export interface TitleWord {
  readonly word: string;
  /** How much the word says about what the thing is, from 0 to 1. */
  readonly emphasis: number;
  /** How surely a name ends here, from 0 to 1. In English that marks its head noun: a `Lamp Shade` is a shade. */
  readonly endsName: number;
  /** Whether it is a figure, a unit or part of a code. */
  readonly isSpecification: boolean;
}

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));

/** After these, a title says what the thing goes with: `Case for iPhone`, `Sofa with Ottoman`. */
const QUALIFIER_STARTS = setOf(`for with fits replaces compatible without
  fur mit ohne pour avec sans para con voor zonder`);
/** A name ends before these too, but what follows them is still about the thing: `Sofa in Velvet`. */
const PREPOSITIONS = setOf('in by from aus von');
/** Words that trail a name without being its head: `Kettle Black`, `Towel Set`, `Boots Womens`. */
const DESCRIPTORS =
  setOf(`black white grey gray silver gold red blue green yellow orange pink purple brown beige navy
  ivory cyan magenta multicolor multicolour transparent clear dark matte stainless steel chrome
  schwarz weiss grau rot blau grun gelb braun zwart wit grijs rood blauw groen geel bruin
  small medium large extra xs xl xxl size new original refurbished assorted set sets kit pack pair bundle
  men mens women womens ladies boys girls kids unisex damen herren dames heren`);

const QUALIFIER = 0.4;
/** The `aa` of `FA831AA` is no battery size. */
const FRAGMENT = 0.15;
const CODE = /^[A-Z][A-Z\d/-]{4,}$|^\d+[A-Z]+\d[A-Z\d]*$|^[A-Z]+\d+[A-Z]+$/;
const BREAK = /,(?!\d)|[;(|]|\s[-–—]\s|[.:]\s(?<=\p{L}{4}..)/u;

/** How surely a name ends before each of these. A name often goes on after a figure: `iPhone 15 Case`. */
const BEFORE = { end: 1, specifications: 0.75, descriptor: 0.5, figure: 0.25 } as const;
/** What follows the first comma or dash is more often a detail than the name. */
const LATER_CLAUSE = 0.75;

export const startsQualifier = (word: string): boolean => QUALIFIER_STARTS.has(word);

export const isDescriptor = (word: string): boolean => DESCRIPTORS.has(word);

interface Part {
  readonly word: string;
  readonly isCode: boolean;
  /** Whether it is from a code that nobody would type in parts. */
  readonly isFragment: boolean;
}

function partsOf(clause: string): Part[] {
  if (!/\d/.test(clause)) return wordsOf(clause).map((word) => ({ word, isCode: false, isFragment: false }));
  const parts = [];
  for (const chunk of clause.split(/\s+/)) {
    const words = wordsOf(chunk);
    const isCode = words.length > 1 && /\d/.test(chunk) && CODE.test(chunk);
    const isFragment = isCode && words.length > 2 && /^[A-Z\d]+$/.test(chunk);
    for (const word of words) parts.push({ word, isCode, isFragment });
  }
  return parts;
}

/** A number, its unit, the `x` of a dimension, or part of a code. */
function isSpecification(parts: readonly Part[], at: number): boolean {
  const { word = '', isCode = false } = parts[at] ?? {};
  if (isCode || isNumber(word)) return true;
  return word === 'x' || (isNumber(parts[at - 1]?.word ?? '') && spellingsOfUnit(word) !== undefined);
}

/** How surely the words from `at` on are no longer part of a name. */
function boundaryAt(parts: readonly Part[], at: number): number {
  const part = parts[at];
  if (!part || startsQualifier(part.word) || PREPOSITIONS.has(part.word)) return BEFORE.end;
  if (isDescriptor(part.word)) return Math.max(BEFORE.descriptor, boundaryAt(parts, at + 1));
  if (!part.isCode && !isNumber(part.word)) return 0;
  let end = at + 1;
  while (end < parts.length && isSpecification(parts, end)) end++;
  // A run of figures that nothing follows, or that is long, starts the specifications. A short one is inside the name.
  const figures = parts.slice(at, end).filter(({ word }) => isNumber(word)).length;
  if (end === parts.length || boundaryAt(parts, end) > 0 || (figures > 1 && !part.isCode))
    return BEFORE.specifications;
  return BEFORE.figure;
}

/** Bounds the look ahead in a title that is all numbers or descriptors. */
const MAX_NAME_WORDS = 40;

/** The same words as `wordsOf` gives, each with the part that it plays in a title. */
export function titleWords(title: string): TitleWord[] {
  const found: TitleWord[] = [];
  let isQualifier = false;
  for (const clause of title.split(BREAK)) {
    const parts = partsOf(clause);
    const name = parts.length > MAX_NAME_WORDS ? parts.slice(0, MAX_NAME_WORDS) : parts;
    const certainty = found.length === 0 ? 1 : LATER_CLAUSE;
    for (const [at, { word, isFragment }] of parts.entries()) {
      isQualifier ||= at > 0 && startsQualifier(word);
      const specifies = isSpecification(parts, at);
      const mayBeHead = !isQualifier && !specifies && at < MAX_NAME_WORDS;
      const endsName = mayBeHead ? boundaryAt(name, at + 1) * certainty : 0;
      const emphasis = isQualifier ? QUALIFIER : isFragment ? FRAGMENT : 1;
      found.push({ word, emphasis, endsName, isSpecification: specifies });
    }
  }
  return found;
}
