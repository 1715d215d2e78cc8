import { editDistance } from '../../edit-distance.js';
import { type Archive, serializeAll } from '../storage/archive.js';
import { GrowingLists } from '../storage/growing-lists.js';
import { IntList } from '../storage/int-list.js';
import { PrefixTree } from '../storage/prefix-tree.js';
import { ABSENT, StringTable } from '../storage/string-table.js';
import { type Language, languageOf } from '../text/language.js';
import { spellingsOfNumber } from '../text/numbers.js';
import { isSpelled } from '../text/words.js';

export interface SimilarWord {
  readonly word: string;
  readonly distance: number;
}

/** The shortest part of a compound. */
export const MIN_PART_LENGTH = 3;

const PLURAL = /(?:e[nr]?|s)$/;
const endingOf = (stem: string): string => `-${stem.slice(-MIN_PART_LENGTH)}`;

/** The spelled words by their stem in one language. */
class Stems {
  /** How many of the spelled words it covers. It catches up when it is next used. */
  covered = 0;
  readonly #stems = new StringTable();
  readonly #forms = new GrowingLists();

  add(stem: string, term: number): void {
    this.#forms.append(this.#stems.intern(stem), term);
    this.covered++;
  }

  /** Lists a word under the last letters of its stem and of itself, since a stemmer may cut `Gartentisch` to `gartent`. */
  addByEnding(word: string, stem: string, term: number): void {
    if (word.length < 2 * MIN_PART_LENGTH) return;
    for (const ending of new Set([stem, word, word.replace(PLURAL, '')].map(endingOf)))
      this.#forms.append(this.#stems.intern(ending), term);
  }

  endingLike(stem: string): number[] {
    return this.formsOf(endingOf(stem));
  }

  formsOf(stem: string): number[] {
    const list = this.#stems.find(stem);
    return list === ABSENT ? [] : this.#forms.read(list);
  }

  serialize(archive: Archive): void {
    this.covered = archive.value(this.covered);
    serializeAll(archive, this.#stems, this.#forms);
  }
}

/**
 * A bitmask of the word's letters. One edit flips at most two bits, so most words are ruled out before their edit
 * distance is computed: `lamp` and `lamb` differ in 2 bits (p, b), and `lamp` and `sofa` in 6.
 */
function lettersIn(word: string): number {
  let bits = 0;
  for (let at = 0; at < word.length; at++) bits |= 1 << (word.charCodeAt(at) & 31);
  return bits;
}

function countBits(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** Every word that was ever indexed, as it was written. Only the postings tell whether a view still holds it. */
export class Vocabulary {
  readonly terms = new StringTable();
  readonly #ordered = new PrefixTree(this.terms);
  readonly #spelled = new IntList();
  readonly #letters = new IntList();
  readonly #lengths = new IntList();
  readonly #stems = new Map<string, Stems>();

  add(word: string): number {
    const known = this.terms.size;
    const term = this.terms.intern(word);
    if (term < known) return term;
    this.#ordered.add(term);
    if (isSpelled(word)) {
      this.#spelled.push(term);
      this.#letters.push(lettersIn(word));
      this.#lengths.push(word.length);
    }
    return term;
  }

  /** The terms that share the word's stem, or the number's value. */
  formsOf(word: string, language: Language): readonly number[] {
    if (isSpelled(word)) return this.#stemsIn(language).formsOf(language.stem(word));
    return spellingsOfNumber(word)
      .map((it) => this.terms.find(it))
      .filter((term) => term !== ABSENT);
  }

  /** The longer words that may end in this stem, in a language that joins compounds. */
  endingLike(stem: string, language: Language): string[] {
    return this.#stemsIn(language)
      .endingLike(stem)
      .map((term) => this.terms.text(term));
  }

  startingWith(prefix: string): number[] {
    return this.#ordered.startingWith(prefix);
  }

  similarTo(word: string, maxDistance: number): SimilarWord[] {
    const letters = lettersIn(word);
    const similar: SimilarWord[] = [];
    for (let at = 0; at < this.#spelled.length; at++) {
      if (Math.abs(this.#lengths.at(at) - word.length) > maxDistance) continue;
      if (countBits(this.#letters.at(at) ^ letters) > 2 * maxDistance) continue;
      const candidate = this.terms.text(this.#spelled.at(at));
      const distance = editDistance(word, candidate, maxDistance);
      if (distance > 0 && distance <= maxDistance) similar.push({ word: candidate, distance });
    }
    return similar;
  }

  serialize(archive: Archive): void {
    // Catching up first leaves nothing for a query to change while the stems are saved.
    for (const code of archive.value([...this.#stems.keys()]))
      this.#stemsIn(languageOf(code)).serialize(archive);
    serializeAll(archive, this.terms, this.#ordered, this.#spelled, this.#letters, this.#lengths);
  }

  #stemsIn(language: Language): Stems {
    const stems = this.#stems.get(language.code) ?? new Stems();
    this.#stems.set(language.code, stems);
    while (stems.covered < this.#spelled.length) {
      const term = this.#spelled.at(stems.covered);
      const word = this.terms.text(term);
      const stem = language.stem(word);
      stems.add(stem, term);
      if (language.joinsCompounds) stems.addByEnding(word, stem, term);
    }
    return stems;
  }
}
