import { IntList } from '../storage/int-list.js';
import { StringTable } from '../storage/string-table.js';

/**
 * A slot is one wording of one document, and a row is one of its variants. Both are only ever added:
 * a changed document takes new ones, and its old ones are hidden from every view.
 */
export class Slots {
  readonly documentIds = new StringTable();
  readonly #documents = new IntList();
  readonly #valueLists = new IntList();
  readonly #firstRows = new IntList();
  /** A whole catalog arrives in order of id, so that up to here slots compare as their ids do. */
  #orderedCount = 0;

  constructor() {
    this.#firstRows.push(0);
  }

  get count(): number {
    return this.#documents.length;
  }

  /** A slot's rows run from its entry here up to the next slot's. */
  get firstRows(): Int32Array {
    return this.#firstRows.values;
  }

  add(document: number, valueList: number, variantCount: number): number {
    this.#firstRows.push(this.#firstRows.at(this.count) + Math.max(1, variantCount));
    this.#valueLists.push(valueList);
    const slot = this.#documents.push(document);
    if (slot === this.#orderedCount && (slot === 0 || this.compareIds(slot - 1, slot) <= 0))
      this.#orderedCount++;
    return slot;
  }

  valueList(slot: number): number {
    return this.#valueLists.at(slot);
  }

  idOf(slot: number): string {
    return this.documentIds.text(this.#documents.at(slot));
  }

  /** For slots of one view, which shows a document once. */
  compareIds(left: number, right: number): number {
    if (left < this.#orderedCount && right < this.#orderedCount) return left - right;
    return this.documentIds.compare(this.#documents.at(left), this.#documents.at(right));
  }
}
