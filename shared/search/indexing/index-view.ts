import type { LRUCache } from 'lru-cache';
import type { IndexSchema } from '../document.js';
import { type Archive, serializeAll } from '../storage/archive.js';
import { IntList } from '../storage/int-list.js';
import { foldCode } from '../text/fold.js';
import { CategoryTree } from './category-tree.js';
import { Column } from './column.js';
import type { ForwardIndex } from './forward-index.js';
import type { Ordinals } from './ordinals.js';
import type { Visibility } from './postings.js';
import type { TextIndex } from './text-index.js';

/** What all the views of an index have in common. */
export interface SharedParts {
  readonly schema: IndexSchema;
  readonly ordinals: Ordinals;
  readonly text: TextIndex;
  readonly values: ForwardIndex;
  readonly columns: LRUCache<string, Column>;
}

const NO_OVERRIDES = 1;
const FIRST_OVERRIDE_LIST = 2;

/**
 * One view of an index: which ordinals it shows, and which of their values it overrides. Queries run on this.
 *
 * One integer for each ordinal says both. Its sign is the visibility, so a postings scan tests `state > 0`, and a
 * commit only flips signs. Its size names the overrides.
 *
 *   ordinal   0   1   2   3
 *   state     1   0   7  -1
 *             │   │   │   └ hidden: staged and not yet committed, or since replaced
 *             │   │   └ shown, with the values in list 7 - 2 = 5 of the forward index, such as this view's prices
 *             │   └ not in this view
 *             └ shown as it was indexed
 */
export class IndexView {
  readonly id: number;
  readonly shared: SharedParts;
  readonly categories = new CategoryTree();
  readonly #states = new IntList();
  #size = 0;

  constructor(id: number, shared: SharedParts) {
    this.id = id;
    this.shared = shared;
  }

  /** The number of documents that it shows. */
  get size(): number {
    return this.#size;
  }

  get visible(): Visibility {
    this.#states.extendTo(this.shared.ordinals.count);
    return this.#states.toArray();
  }

  /** Adds an ordinal to the view, hidden until it is toggled. */
  add(ordinal: number, overrides: number | undefined): void {
    this.#states.set(ordinal, overrides === undefined ? -NO_OVERRIDES : -(overrides + FIRST_OVERRIDE_LIST));
  }

  /** Shows an added ordinal, or hides it again. */
  toggle(ordinal: number, change: 1 | -1): void {
    this.#states.set(ordinal, change * Math.abs(this.#states.at(ordinal)));
    this.#size += change;
  }

  overridesAt(ordinal: number): number | undefined {
    const state = Math.abs(this.#states.at(ordinal));
    return state > NO_OVERRIDES ? state - FIRST_OVERRIDE_LIST : undefined;
  }

  /** A column is built when it is first used. Views share it unless one of them overrides the field. */
  column(name: string): Column | undefined {
    const { values, columns, ordinals } = this.shared;
    const field = values.field(name);
    if (!field) return undefined;
    const key = field.isOverridden ? `${field.id} ${this.id}` : `${field.id}`;
    let column = columns.get(key);
    if (!column) {
      column = new Column(field, ordinals);
      columns.set(key, column);
    }
    column.catchUp(values, (ordinal) => (field.isOverridden ? this.overridesAt(ordinal) : undefined));
    return column;
  }

  /** Absent when the view does not show the document. */
  ordinalOf(id: string): number | undefined {
    const { text, ordinals } = this.shared;
    return text
      .withCode(foldCode(id), 'whole', this.visible)
      .find((ordinal) => ordinals.idOf(ordinal) === id);
  }

  /** The ids of the documents that have this id, variant id or SKU, punctuation and case aside. */
  idsWithCode(code: string): string[] {
    const { text, ordinals } = this.shared;
    const found = new Set(text.withCode(foldCode(code), 'whole', this.visible));
    return [...found].map((ordinal) => ordinals.idOf(ordinal)).sort();
  }

  serialize(archive: Archive): void {
    this.#size = archive.value(this.#size);
    serializeAll(archive, this.#states, this.categories);
  }
}
