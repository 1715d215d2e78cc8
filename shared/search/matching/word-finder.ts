import type { IndexView } from '../indexing/index-view.js';
import { intersect, isEmpty, type Matches, NO_MATCHES, scale, uniform, unite } from '../indexing/matches.js';
import type { Visibility } from '../indexing/postings.js';
import type { TextIndex } from '../indexing/text-index.js';
import type { Vocabulary } from '../indexing/vocabulary.js';
import { scratchFloats } from '../storage/scratch.js';
import type { Language } from '../text/language.js';
import type { Phrase } from '../text/synonyms.js';

/** What `games` or `gaming` counts for when the shopper typed `game`. */
const OTHER_FORM = 0.75;
/** BM25's `k1`: how soon more of the same word stops helping. One use in a title gets about half of the most. */
const SATURATION = 6;
/** These share a stem with another thing: a `controller` is no `control`, nor `flooring` a `floor`. */
const DERIVED = /(ing|ed|er|or)s?$/;
const BOTH_ENDS = ['first', 'last'] as const;

function memoized<Value>(memory: Map<string, Value>, key: string, find: () => Value): Value {
  const value = memory.get(key) ?? find();
  memory.set(key, value);
  return value;
}

/** Finds words and phrases in one view and language. It memoizes what it finds, so make one for each query. */
export class WordFinder {
  readonly view: IndexView;
  readonly language: Language;
  readonly #text: TextIndex;
  readonly #visible: Visibility;
  readonly #forms = new Map<string, readonly number[]>();
  readonly #found = new Map<string, Matches>();

  constructor(view: IndexView, language: Language) {
    this.view = view;
    this.language = language;
    this.#text = view.shared.text;
    this.#visible = view.visible;
  }

  get vocabulary(): Vocabulary {
    return this.#text.vocabulary;
  }

  everything(): Matches {
    const ordinals = new Int32Array(this.view.size);
    const visible = this.#visible;
    for (let ordinal = 0, count = 0; ordinal < visible.length; ordinal++) {
      if ((visible[ordinal] ?? 0) > 0) ordinals[count++] = ordinal;
    }
    return { ordinals, weights: new Float32Array(ordinals.length) };
  }

  /** The word in this spelling alone. */
  exactly(word: string): Matches {
    const term = this.vocabulary.terms.find(word);
    return term < 0 ? NO_MATCHES : this.#text.withTerm(term, this.#visible);
  }

  /** The word in any of its forms. */
  word(word: string): Matches {
    return memoized(this.#found, word, () => {
      const typed = this.vocabulary.terms.find(word);
      const forms = this.#formsOf(word).map((term) =>
        scale(this.#text.withTerm(term, this.#visible), term === typed ? 1 : OTHER_FORM),
      );
      return unite(forms, 'sum');
    });
  }

  phrase(words: Phrase): Matches {
    const [first = '', ...rest] = words;
    if (rest.length === 0) return this.word(first);
    return memoized(this.#found, words.join(' '), () => {
      const pairs = intersect(
        rest.map((word, at) => this.pair(words[at] ?? '', word)),
        'min',
      );
      return isEmpty(pairs) ? pairs : intersect([pairs, ...words.map((word) => this.word(word))], 'min');
    });
  }

  /** Where one word follows another. About one document in 100,000 is a hash collision: fine for a bonus, not for a match. */
  pair(first: string, second: string): Matches {
    const pairs = this.#formsOf(first).flatMap((left) =>
      this.#formsOf(second).map((right) => this.#text.withPair(left, right, this.#visible)),
    );
    return unite(pairs, 'sum');
  }

  /** The documents that have the word in a title, brand, category or product type. */
  inNames(word: string): Matches {
    const forms = this.#formsOf(word).map((term) => this.#text.names.withWord(term, this.#visible));
    return unite(forms, 'max');
  }

  /** The documents that may be such a thing, each with the evidence for it. 1 or more is certain. */
  ofType(word: string): Matches {
    const { hasHeadLast, joinsCompounds } = this.language;
    // A name that is one compound often leads the title: `Stehlampe Eiche`.
    const positions = joinsCompounds ? BOTH_ENDS : ([hasHeadLast ? 'last' : 'first'] as const);
    const suffixOf = (form: string) => this.language.code === 'en' && DERIVED.exec(form)?.[1];
    const nouns = this.#formsOf(word).filter(
      (term) => suffixOf(this.vocabulary.terms.text(term)) === suffixOf(word),
    );
    const lists = nouns.flatMap((term) =>
      positions.map((position) => this.#text.names.withHead(term, position, this.#visible)),
    );
    return unite(lists, 'max');
  }

  code(code: string, part: 'whole' | 'start' | 'series', weight: number): Matches {
    return uniform(this.#text.withCode(code, part, this.#visible), weight);
  }

  /** BM25's inverse document frequency. */
  idf({ ordinals }: Matches): number {
    return Math.log(1 + (this.view.size - ordinals.length + 0.5) / (ordinals.length + 0.5));
  }

  /** Turns weighted frequencies into BM25F scores. */
  score(matches: Matches, idf: number = this.idf(matches)): Matches {
    const frequencies = matches.weights;
    const weights = scratchFloats(frequencies.length);
    for (let at = 0; at < weights.length; at++) {
      const frequency = frequencies[at] ?? 0;
      weights[at] = (idf * frequency) / (frequency + SATURATION);
    }
    return { ordinals: matches.ordinals, weights };
  }

  #formsOf(word: string): readonly number[] {
    return memoized(this.#forms, word, () => this.vocabulary.formsOf(word, this.language));
  }
}
