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

/**
 * One view of an index: which ordinals it shows, and which of their values it overrides. Queries run on this.
 *
 *   ordinal     0   1   2
 *   visible     1   0   1    1 is not in this view, is staged and not yet committed, or has been replaced
 *   overrides   0   0   6    2 has the values in list 6 - 1 = 5 of the forward index, such as this view's prices
 */
export class IndexView {
  readonly id: number;
  readonly shared: SharedParts;
  readonly categories = new CategoryTree();
  #visible: Visibility = new Uint8Array(0);
  readonly #overrides = new IntList();
  #size = 0;

  constructor(id: number, shared: SharedParts) {
    this.id = id;
    this.shared = shared;
  }

  /** The number of documents that it shows. */
  get size(): number {
    return this.#size;
  }

  /** It may end before the last ordinal. */
  get visible(): Visibility {
    return this.#visible;
  }

  /** Adds an ordinal to the view, hidden until it is toggled. */
  add(ordinal: number, overrides: number | undefined): void {
    if (overrides !== undefined) this.#overrides.set(ordinal, overrides + 1);
  }

  /** Shows an added ordinal, or hides it again. */
  toggle(ordinal: number, change: 1 | -1): void {
    if (ordinal >= this.#visible.length) {
      const larger = new Uint8Array(Math.ceil(ordinal * 1.25) + 8);
      larger.set(this.#visible);
      this.#visible = larger;
    }
    this.#visible[ordinal] = Number(change > 0);
    this.#size += change;
  }

  overridesAt(ordinal: number): number | undefined {
    const list = this.#overrides.at(ordinal);
    return list === 0 ? undefined : list - 1;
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
    this.#visible = archive.array<Visibility>(Uint8Array, this.#visible);
    serializeAll(archive, this.#overrides, this.categories);
  }
}
