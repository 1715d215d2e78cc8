import type { FieldRole, FieldRoles, SearchDocument } from '../document.js';
import { type Archive, serializeAll } from '../storage/archive.js';
import { PrefixTree } from '../storage/prefix-tree.js';
import { ABSENT, StringTable } from '../storage/string-table.js';
import { foldCode } from '../text/fold.js';
import { dimensionAt, dimensionTerm } from '../text/numbers.js';
import { sizesIn } from '../text/sizes.js';
import { type TitleWord, titleWords } from '../text/title-words.js';
import { modelNumbersIn, withoutMarkup, wordsOf } from '../text/words.js';
import type { Matches } from './matches.js';
import { NameIndex, type Names } from './name-index.js';
import { Postings, type Visibility } from './postings.js';
import { textsByField } from './searchable-text.js';
import { Vocabulary } from './vocabulary.js';

/** BM25's `b`: the strength of length normalization. */
const LENGTH_EFFECT = 0.6;

/**
 * Bigrams are too many to intern, so each is known by a 24-bit hash: `0xABC123` goes in list `0x123` with the tag
 * `0xABC`. The lists are few enough for their ends to stay in the CPU cache while a catalog is indexed.
 */
const PAIR_TAG_BITS = 12;
const PAIR_LISTS = 2 ** PAIR_TAG_BITS;

/** The capitals that open a SKU such as `HDX-100`. */
const SERIES = /^[A-Z]{3,}(?=[-_. ]?\d)/;

/** What a figure or unit adds to a title's length, so that a title that runs on into specifications is not marked down. */
const SPECIFICATION_LENGTH = 0.5;
/** What a word counts for when a title repeats it as a modifier: `Notebook Sleeve notebook case`. */
const REPEAT = 0.25;

function lengthOfTitles(titles: Names['titles']): number {
  let length = 0;
  for (const title of titles)
    for (const word of title) length += word.isSpecification ? SPECIFICATION_LENGTH : 1;
  return length;
}

/**
 * The inverted index: words, adjacent pairs of words, and codes. A posting holds BM25F's weighted frequency.
 * Lengths are measured against each field's usual length and not against the catalog's mean, so that a
 * posting is final when it is written, and a score does not depend on the order in which documents came.
 */
export class TextIndex {
  readonly vocabulary = new Vocabulary();
  readonly names = new NameIndex(this.vocabulary);
  readonly #words = new Postings();
  readonly #pairs = new Postings(PAIR_TAG_BITS);
  readonly #codeTable = new StringTable();
  readonly #codeOrder = new PrefixTree(this.#codeTable);
  readonly #codes = new Postings();

  add(ordinal: number, id: string, document: SearchDocument, schema: FieldRoles): void {
    const codes = new Set([id]);
    for (const variant of document.variants) if (variant.id !== undefined) codes.add(variant.id);
    const titles: TitleWord[][] = [];
    const brands: string[] = [];
    const types = new Set<string>();
    for (const [field, given] of textsByField(document, schema)) {
      const role = schema.roleOf(field);
      if (role.kind === 'code') {
        for (const text of given) codes.add(text);
        continue;
      }
      const texts = [...given].map(withoutMarkup);
      const parsed = role.kind === 'title' ? texts.map(titleWords) : undefined;
      this.#addField(ordinal, texts, role, parsed);
      if (parsed) titles.push(...parsed);
      else if (role.names === 'brand') brands.push(...texts.flatMap(wordsOf));
      else if (role.names === 'category' && document.categoryPaths.length > 0)
        for (const path of document.categoryPaths) types.add(path.at(-1)?.name ?? '');
      else if (role.names === 'category' || role.names === 'type') for (const text of texts) types.add(text);
    }
    this.names.add(ordinal, { titles, brands, types });
    for (const code of codes) this.#addCode(ordinal, foldCode(code));
    for (const code of codes) {
      const series = SERIES.exec(code)?.[0];
      if (series) this.#addCode(ordinal, `${series.toLowerCase()}*`);
    }
  }

  withTerm(term: number, visible: Visibility): Matches {
    return this.#words.read(term, visible);
  }

  /** A hash collision can add a false positive. Intersect it with both words. */
  withPair(first: number, second: number, visible: Visibility): Matches {
    const hash = this.#pairHash(first, second);
    return this.#pairs.read(hash % PAIR_LISTS, visible, hash >>> PAIR_TAG_BITS);
  }

  /** The ordinals with a folded code, in no order and with repeats. */
  withCode(code: string, part: 'whole' | 'start' | 'series', visible: Visibility): number[] {
    const terms =
      part === 'start'
        ? this.#codeOrder.startingWith(code)
        : [this.#codeTable.find(part === 'series' ? `${code}*` : code)];
    return terms.flatMap((term) => (term === ABSENT ? [] : [...this.#codes.read(term, visible).ordinals]));
  }

  serialize(archive: Archive): void {
    serializeAll(
      archive,
      this.vocabulary,
      this.names,
      this.#words,
      this.#pairs,
      this.#codeTable,
      this.#codeOrder,
      this.#codes,
    );
  }

  #addField(ordinal: number, texts: readonly string[], role: FieldRole, titles?: Names['titles']): void {
    const runs = titles?.map((title) => title.map(({ word }) => word)) ?? texts.map(wordsOf);
    const length = titles ? lengthOfTitles(titles) : runs.reduce((sum, words) => sum + words.length, 0);
    const normalized = role.weight / (1 - LENGTH_EFFECT + (LENGTH_EFFECT * length) / role.usualLength);
    const isName = titles !== undefined || (role.names !== undefined && role.names !== 'size');
    const addTerm = (term: string) => this.#words.add(this.vocabulary.add(term), ordinal, normalized);

    for (const [run, words] of runs.entries()) {
      let previous = ABSENT;
      for (let at = 0; at < words.length; at++) {
        const word = words[at] ?? '';
        const inTitle = titles?.[run]?.[at];
        const emphasis = inTitle?.emphasis ?? 1;
        const term = this.vocabulary.add(word);
        const isRepeat = inTitle?.endsName === 0 && words.indexOf(word) < at;
        this.#words.add(term, ordinal, normalized * emphasis * (isRepeat ? REPEAT : 1));
        if (isName) this.names.addWord(ordinal, term, emphasis);
        if (previous !== ABSENT) this.#addPair(ordinal, previous, term, normalized * emphasis);
        const dimension = word.length <= 2 && dimensionAt(words, at);
        if (dimension) addTerm(dimensionTerm(...dimension));
        previous = term;
      }
      if (role.names === 'size') for (const { term } of sizesIn(words)) addTerm(term);
    }
    for (const text of texts) for (const model of modelNumbersIn(text)) addTerm(model);
  }

  #addPair(ordinal: number, first: number, second: number, weight: number): void {
    const hash = this.#pairHash(first, second);
    this.#pairs.add(hash % PAIR_LISTS, ordinal, weight, hash >>> PAIR_TAG_BITS);
  }

  #addCode(ordinal: number, code: string): void {
    const known = this.#codeTable.size;
    const term = this.#codeTable.intern(code);
    if (term >= known) this.#codeOrder.add(term);
    this.#codes.add(term, ordinal, 1);
  }

  /** 24 bits. */
  #pairHash(first: number, second: number): number {
    const { terms } = this.vocabulary;
    const mixed = Math.imul(Math.imul(terms.hash(first), 0x9e3779b1) ^ terms.hash(second), 0x85ebca6b);
    return ((mixed >>> 24) << 16) | ((mixed ^ (mixed >>> 16)) & 0xffff);
  }
}
