import type { Language } from './language.js';
import { wordsOf } from './words.js';

/** Words that must stand together, in order. */
export type Phrase = readonly string[];

export interface SynonymMatch {
  /** The run of the query's words that has synonyms: from `start`, up to but without `end`. */
  readonly start: number;
  readonly end: number;
  readonly phrases: readonly Phrase[];
}

/** Phrases that all find each other, or of which those `from` find those `to` and not the reverse. */
export type SynonymGroup =
  readonly string[] | { readonly from: readonly string[]; readonly to: readonly string[] };

const phrasesOf = (texts: readonly string[]): Phrase[] =>
  texts.map(wordsOf).filter(({ length }) => length > 0);

function sidesOf(group: SynonymGroup): { from: Phrase[]; to: Phrase[] } {
  if ('from' in group) return { from: phrasesOf(group.from), to: phrasesOf(group.to) };
  const phrases = phrasesOf(group);
  return { from: phrases, to: phrases };
}

/** Groups of phrases that mean the same. They widen the query and leave the index alone, so a new set applies at once. */
export class Synonyms {
  readonly #groups: readonly { from: Phrase[]; to: Phrase[] }[];
  readonly #longest: number;
  readonly #byLanguage = new Map<Language, Map<string, Phrase[]>>();

  constructor(groups: readonly SynonymGroup[]) {
    this.#groups = groups.map(sidesOf);
    this.#longest = this.#groups
      .flatMap(({ from }) => from)
      .reduce((longest, { length }) => Math.max(longest, length), 0);
  }

  within(words: readonly string[], language: Language): SynonymMatch[] {
    if (this.#longest === 0) return [];
    const table = this.#tableFor(language);
    const stems = words.map(language.stem);
    const matches: SynonymMatch[] = [];
    for (let start = 0; start < words.length; start++) {
      for (let end = start + 1; end <= Math.min(words.length, start + this.#longest); end++) {
        const phrases = table.get(stems.slice(start, end).join(' '));
        if (phrases) matches.push({ start, end, phrases });
      }
    }
    return matches;
  }

  #tableFor(language: Language): Map<string, Phrase[]> {
    const known = this.#byLanguage.get(language);
    if (known) return known;
    const table = new Map<string, Phrase[]>();
    for (const { from, to } of this.#groups) {
      for (const phrase of from) {
        const key = phrase.map(language.stem).join(' ');
        table.set(key, [...(table.get(key) ?? []), ...to.filter((other) => other !== phrase)]);
      }
    }
    this.#byLanguage.set(language, table);
    return table;
  }
}
