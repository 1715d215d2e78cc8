import { IntList } from '../storage/int-list.js';
import { PrefixTree } from '../storage/prefix-tree.js';
import { ABSENT, StringTable } from '../storage/string-table.js';
import { editDistance } from '../text/edit-distance.js';
import type { Language } from '../text/language.js';
import { isSpelled } from '../text/words.js';

export interface SimilarWord {
  readonly word: string;
  readonly distance: number;
}

interface Stems {
  readonly forms: Map<string, number[]>;
  /** How many of the spelled words it covers. It catches up when it is next used. */
  covered: number;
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
  readonly #stems = new Map<Language, Stems>();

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

  /** The terms that share the word's stem. */
  formsOf(word: string, language: Language): readonly number[] {
    if (isSpelled(word)) return this.#stemsIn(language).get(language.stem(word)) ?? [];
    const term = this.terms.find(word);
    return term === ABSENT ? [] : [term];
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

  #stemsIn(language: Language): Map<string, number[]> {
    const stems = this.#stems.get(language) ?? { forms: new Map<string, number[]>(), covered: 0 };
    this.#stems.set(language, stems);
    for (; stems.covered < this.#spelled.length; stems.covered++) {
      const term = this.#spelled.at(stems.covered);
      const stem = language.stem(this.terms.text(term));
      stems.forms.set(stem, (stems.forms.get(stem) ?? []).concat(term));
    }
    return stems.forms;
  }
}
