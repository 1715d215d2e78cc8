import { type Archive, serializeAll } from '../storage/archive.js';
import type { IntList } from '../storage/int-list.js';
import { PackedLists } from '../storage/packed-lists.js';
import { isDescriptor, type TitleWord, titleWords } from '../text/title-words.js';
import { isNumber } from '../text/words.js';
import type { Matches } from './matches.js';
import { Postings, type Visibility } from './postings.js';
import type { Vocabulary } from './vocabulary.js';

/** Which end of a name has its head noun: `desk lamp`, but `lampe de bureau`. The index serves both kinds of language. */
export type HeadPosition = 'first' | 'last';

/** The texts that name a document, as against those that describe it. */
export interface Names {
  readonly titles: readonly (readonly TitleWord[])[];
  readonly brands: readonly string[];
  /** Its product types and the last category of each path. */
  readonly types: Iterable<string>;
}

/** `Pots & Pans` names two types. */
const CONJUNCTION = /[&,/]| (?:and|und|en|et|y|e) /i;
/** A category may hold accessories too, so it is weaker evidence than the end of a title. */
const TYPE_CERTAINTY = 0.75;
const MAX_TITLE_TERMS = 24;

/** What documents are called and what they are: the words of their names, their head nouns, and their titles' terms. */
export class NameIndex {
  readonly #vocabulary: Vocabulary;
  readonly #words = new Postings();
  readonly #heads = { first: new Postings(), last: new Postings() };
  /** By ordinal. */
  readonly #titles = new PackedLists();

  constructor(vocabulary: Vocabulary) {
    this.#vocabulary = vocabulary;
  }

  addWord(ordinal: number, term: number, emphasis: number): void {
    this.#words.add(term, ordinal, emphasis);
  }

  /** Once for each ordinal, in order. */
  add(ordinal: number, { titles, brands, types }: Names): void {
    for (const title of titles) this.#addHeads(ordinal, title, brands, 1);
    for (const type of types) {
      // A feed may give the type as a path: `Home > Lighting > Lamps`.
      for (const name of type.slice(type.lastIndexOf('>') + 1).split(CONJUNCTION))
        this.#addHeads(ordinal, titleWords(name), brands, TYPE_CERTAINTY);
    }
    const terms: number[] = [];
    for (const { word, emphasis } of titles[0] ?? []) {
      if (emphasis < 1 || word.length < 3 || isNumber(word) || terms.length === MAX_TITLE_TERMS) continue;
      if (brands.includes(word)) continue;
      const term = this.#vocabulary.add(word);
      if (!terms.includes(term)) terms.push(term);
    }
    this.#titles.add(terms);
  }

  /** The documents with the term in a title, brand, category or product type. A qualifier's words weigh under 1. */
  withWord(term: number, visible: Visibility): Matches {
    return this.#words.read(term, visible);
  }

  /** About the number of documents that have the term in a name, over all views. */
  postingCount(term: number): number {
    return this.#words.lengthOf(term);
  }

  /** The documents that may be such a thing, each with the evidence for it. 1 or more is certain. */
  withHead(term: number, position: HeadPosition, visible: Visibility): Matches {
    return this.#heads[position].read(term, visible);
  }

  /** Copies the distinct words of a title's name to the start of `target`, and returns their number. */
  readTitle(ordinal: number, target: IntList): number {
    return this.#titles.read(ordinal, target);
  }

  serialize(archive: Archive): void {
    serializeAll(archive, this.#words, this.#heads.first, this.#heads.last, this.#titles);
  }

  #addHeads(ordinal: number, name: readonly TitleWord[], brands: readonly string[], certainty: number): void {
    let isFirst = true;
    for (const { word, emphasis, endsName } of name) {
      if (!isFirst && endsName === 0) continue;
      if (emphasis < 1 || word.length < 2 || isNumber(word) || isDescriptor(word)) continue;
      // A brand is no type, unless the name ends in it: a `Table Lamp` by `Lamp Works`.
      if (brands.includes(word) && word !== name.at(-1)?.word) continue;
      const term = this.#vocabulary.add(word);
      if (isFirst) this.#heads.first.add(term, ordinal, certainty);
      if (endsName > 0) this.#heads.last.add(term, ordinal, endsName * certainty);
      isFirst = false;
    }
  }
}
