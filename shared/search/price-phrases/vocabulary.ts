import { termsOf } from './lexicon.js';

/** Terms separated by commas. Case and accents do not matter. */
type Terms = string;

export type NumberWord = readonly [word: string, value: number];

/** The ways to state one end of a range. `Weak` terms are also common outside prices: `air max 90`. */
export interface BoundTerms {
  readonly before: Terms;
  readonly weakBefore: Terms;
  readonly after: Terms;
  readonly weakAfter: Terms;
}

/** Everything that the grammar knows of one language. */
export interface PhraseVocabulary {
  readonly atMost: BoundTerms;
  readonly atLeast: BoundTerms;
  readonly between: Terms;
  readonly from: Terms;
  readonly to: Terms;
  readonly and: Terms;
  readonly but: Terms;
  readonly roughly: Terms;
  /** Before a range, these say that it is a price. */
  readonly price: Terms;
  /** Before a phrase, these would be left dangling without it: `jeans for under $50`. */
  readonly leadIns: Terms;
  /** Likewise after a phrase: `$20-$30 price range`. */
  readonly leadOuts: Terms;

  readonly numbers: readonly NumberWord[];
  /** Words that multiply the number before them. */
  readonly scales: Readonly<Record<string, number>>;
  /** Words that mean 1 only before a scale or a currency: `a hundred`, `a dollar`. */
  readonly articles: Terms;
  readonly decimalPoint: Terms;
  readonly spacesGroupThousands: boolean;

  /** Names by ISO 4217 code. `dollar` stands for that of the shop's region. */
  readonly currencies: Readonly<Record<string, Terms>>;
  /** Names of sterling that are also a weight. */
  readonly pounds: Terms;
  readonly cents: Terms;

  /** Units and other words that, after a number, say what it counts. */
  readonly units: Terms;
  /** After an amount with a currency, these say that it is still no price: `$20 off`. */
  readonly qualifiers: Terms;
  /** Words that can follow a bare price, since they cannot be what the number counts. */
  readonly continuations: Terms;
  /** Before a range, these say that it measures something else. */
  readonly measures: Terms;
  /** Kinds of product that end in a measure's name but take no number: `king size`. */
  readonly notMeasures: Terms;
  /** Before a range, these can make it an age or a weight. */
  readonly children: Terms;
  readonly adults: Terms;
  readonly animals: Terms;
  /** Product names that end in a bound: `pour over`. */
  readonly names: Terms;
}

/** Numbers the words of a list: `counting('ten, twenty', 10, 10)`. */
export function counting(list: Terms, first: number, step = 1): NumberWord[] {
  return termsOf(list).map((word, index) => [word, first + index * step]);
}

/** Every sum of one number from each list, for languages that write it as one term. */
export function sums(
  larger: readonly NumberWord[],
  smaller: readonly NumberWord[],
  spell: (larger: string, smaller: string) => string = (first, second) => first + second,
): NumberWord[] {
  return larger.flatMap(([largeWord, large]) =>
    smaller.map(([smallWord, small]): NumberWord => [spell(largeWord, smallWord), large + small]),
  );
}

/** Each number with a scale joined to it: `zwei` gives `zweihundert`. */
export function multiples(numbers: readonly NumberWord[], scaleWord: string, scale: number): NumberWord[] {
  return numbers.map(([word, value]) => [word + scaleWord, value * scale]);
}
