import type { LRUCache } from 'lru-cache';
import type { IndexSchema } from '../document.js';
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

/** One view of an index: which ordinals it shows, and which of their values it overrides. Queries run on this. */
export class IndexView {
  readonly id: number;
  readonly shared: SharedParts;
  readonly categories = new CategoryTree();
  /** By ordinal: 0 when it is not the view's, 1 as it is, and from 2 with a list of overrides. Negative while hidden. */
  readonly #forms = new IntList();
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
    this.#forms.extendTo(this.shared.ordinals.count);
    return this.#forms.toArray();
  }

  /** Makes a ordinal the view's, hidden for now. */
  add(ordinal: number, overrides: number | undefined): void {
    this.#forms.set(ordinal, overrides === undefined ? -NO_OVERRIDES : -(overrides + 2));
  }

  /** Shows a placed ordinal, or hides it again. */
  toggle(ordinal: number, change: 1 | -1): void {
    this.#forms.set(ordinal, change * Math.abs(this.#forms.at(ordinal)));
    this.#size += change;
  }

  overridesAt(ordinal: number): number | undefined {
    const form = Math.abs(this.#forms.at(ordinal));
    return form > NO_OVERRIDES ? form - 2 : undefined;
  }

  /** A column is built when it is first used. Views share it unless one of them overrides the field. */
  column(name: string): Column | undefined {
    const { values, columns, ordinals } = this.shared;
    const field = values.field(name);
    if (!field) return undefined;
    const key = field.isOverridden ? `${field.id} ${this.id}` : `${field.id}`;
    let column = columns.get(key);
    if (!column) {
      column = new Column(field);
      columns.set(key, column);
    }
    column.catchUp(ordinals, values, (ordinal) =>
      field.isOverridden ? this.overridesAt(ordinal) : undefined,
    );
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
}
