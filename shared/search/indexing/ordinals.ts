import { type Archive, serializeAll } from '../storage/archive.js';
import { IntList } from '../storage/int-list.js';
import { StringTable } from '../storage/string-table.js';

/**
 * The index knows a document by ordinal, as Lucene does: a number from 0, in order of arrival. A document has one
 * ordinal for each text version, so views that change its words each get their own. A row is one of its variants.
 *
 *   ordinal     0      1      2
 *   id          lamp   sofa   sofa      the sofa has a second text version, for a German view
 *   firstRows   0      1      4    7    the lamp has row 0, and the sofas rows 1 to 3 and 4 to 6
 *
 * Both are append-only: a changed document takes new ones, and its old ones are hidden from every view.
 */
export class Ordinals {
  readonly documentIds = new StringTable();
  readonly #documents = new IntList();
  readonly #valueLists = new IntList();
  readonly #firstRows = new IntList();
  /** A whole catalog arrives in order of id, so that up to here ordinals compare as their ids do. */
  #orderedCount = 0;

  constructor() {
    this.#firstRows.push(0);
  }

  get count(): number {
    return this.#documents.length;
  }

  /** An ordinal's rows run from its entry here up to the next ordinal's. */
  get firstRows(): Int32Array {
    return this.#firstRows.values;
  }

  add(document: number, valueList: number, variantCount: number): number {
    this.#firstRows.push(this.#firstRows.at(this.count) + Math.max(1, variantCount));
    this.#valueLists.push(valueList);
    const ordinal = this.#documents.push(document);
    if (ordinal === this.#orderedCount && (ordinal === 0 || this.compareIds(ordinal - 1, ordinal) <= 0))
      this.#orderedCount++;
    return ordinal;
  }

  valueList(ordinal: number): number {
    return this.#valueLists.at(ordinal);
  }

  idOf(ordinal: number): string {
    return this.documentIds.text(this.#documents.at(ordinal));
  }

  /** For ordinals of one view, which shows a document once. */
  compareIds(left: number, right: number): number {
    if (left < this.#orderedCount && right < this.#orderedCount) return left - right;
    return this.documentIds.compare(this.#documents.at(left), this.#documents.at(right));
  }

  serialize(archive: Archive): void {
    this.#orderedCount = archive.value(this.#orderedCount);
    serializeAll(archive, this.documentIds, this.#documents, this.#valueLists, this.#firstRows);
  }
}
