import { type Archive, serializeAll } from './archive.js';
import { IntList } from './int-list.js';
import { ABSENT, type StringTable } from './string-table.js';

/**
 * Keeps entries of a string table in order, to list those that start with a prefix. It is a treap whose
 * priorities are the entries' hashes, so it stays balanced and an insertion never has to sort anything.
 */
export class PrefixTree {
  readonly #table: StringTable;
  readonly #before = new IntList();
  readonly #after = new IntList();
  #root = ABSENT;

  constructor(table: StringTable) {
    this.#table = table;
  }

  add(id: number): void {
    this.#before.set(id, ABSENT);
    this.#after.set(id, ABSENT);
    this.#root = this.#insert(this.#root, id);
  }

  /** In alphabetical order. */
  startingWith(prefix: string): number[] {
    const found: number[] = [];
    const visit = (node: number): void => {
      if (node === ABSENT) return;
      const side = this.#table.compareToPrefix(node, prefix);
      if (side >= 0) visit(this.#before.at(node));
      if (side === 0) found.push(node);
      if (side <= 0) visit(this.#after.at(node));
    };
    visit(this.#root);
    return found;
  }

  serialize(archive: Archive): void {
    this.#root = archive.value(this.#root);
    serializeAll(archive, this.#before, this.#after);
  }

  /** Returns the subtree's new root. */
  #insert(node: number, id: number): number {
    if (node === ABSENT) return id;
    const goesBefore = this.#table.compare(id, node) < 0;
    const near = goesBefore ? this.#before : this.#after;
    const far = goesBefore ? this.#after : this.#before;
    const child = this.#insert(near.at(node), id);
    if (this.#priority(child) <= this.#priority(node)) {
      near.set(node, child);
      return node;
    }
    near.set(node, far.at(child));
    far.set(child, node);
    return child;
  }

  #priority(id: number): number {
    return Math.imul(this.#table.hash(id), 0x9e3779b1);
  }
}
