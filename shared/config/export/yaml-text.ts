import {
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  parseDocument,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { blockItem, flow, flowItem } from './yaml-render.js';

export type PathSegment = string | number;
export type YamlPath = readonly PathSegment[];

type Collection = YAMLMap | YAMLSeq;

const startOf = (node: unknown): number => (isNode(node) ? (node.range?.[0] ?? 0) : 0);
const isBlock = (node: unknown): boolean => isCollection(node) && !node.flow;
const isBlank = (node: unknown): boolean => !node || (isScalar(node) && node.value === null);

/** Where the node's last value ends. The range of a block also takes in the comments after it. */
function endOf(node: unknown): number {
  if (isPair(node)) return endOf(node.value ?? node.key);
  if (isCollection(node) && !node.flow) return endOf(node.items.at(-1));
  return isNode(node) ? (node.range?.[1] ?? 0) : 0;
}

/** Where an item starts: at its key, or at its dash. */
function itemStart(collection: Collection, index: number): number {
  const { srcToken, items } = collection;
  const item = items[index];
  if (srcToken?.type !== 'block-seq') return startOf(isPair(item) ? item.key : item);
  const dashes = srcToken.items.flatMap(({ start }) => start.filter(({ type }) => type === 'seq-item-ind'));
  return dashes[index]?.offset ?? 0;
}

function indexOf(collection: Collection, step: PathSegment): number {
  if (isSeq(collection)) return Number(step);
  return collection.items.findIndex(({ key }) => isScalar(key) && key.value === step);
}

/**
 * Edits YAML by splicing its text. Printing a parsed document again would keep the comments, but would also
 * realign them, rewrap lines and turn `007` into `7`, all over the file.
 */
export class YamlText {
  #text: string;
  #root: unknown;

  constructor(text: string) {
    this.#text = text;
    this.#splice(0, 0, '');
  }

  toString(): string {
    return this.#text;
  }

  /** The node at the path. An alias is not followed. */
  at(path: YamlPath): unknown {
    return path.reduce((node, step) => (isCollection(node) ? node.get(step, true) : undefined), this.#root);
  }

  replace(path: YamlPath, value: unknown): void {
    const [node, parent] = [this.at(path), this.at(path.slice(0, -1))];
    const end = this.#trimmed(endOf(node));
    if (isMap(parent) && (isBlock(node) || isBlank(node))) {
      this.#splice(endOf(parent.items[indexOf(parent, path.at(-1) ?? '')]?.key), end, `: ${flow(value)}`);
    } else this.#splice(startOf(node), end, flow(value));
  }

  /** Removes an item with the comment on its line. Comments on lines of their own stay. */
  remove(path: YamlPath): void {
    const parent = this.at(path.slice(0, -1));
    if (!isCollection(parent)) return;
    const index = indexOf(parent, path.at(-1) ?? '');
    const [start, end] = [itemStart(parent, index), endOf(parent.items[index])];
    const before = this.#text.slice(0, start);

    if (parent.flow) {
      const comma = /^\s*,\s*/.exec(this.#text.slice(end))?.[0];
      const lead =
        comma === undefined && before.trimEnd().endsWith(',') ? before.trimEnd().length - 1 : start;
      this.#splice(before.slice(lead).includes('\n') ? start : lead, end + (comma?.length ?? 0), '');
    } else if (before.slice(this.#lineStart(start)).trim() === '') {
      this.#splice(this.#lineStart(start), this.#lineEnd(end) + 1, '');
    } else this.#splice(start, index + 1 < parent.items.length ? itemStart(parent, index + 1) : end, '');
  }

  /** Adds a key to the end of a map, or an item at an index of a list. `open` is as for `blockItem`. */
  insert(path: YamlPath, step: PathSegment, value: unknown, open = 0): void {
    const node = this.at(path);
    if (!isCollection(node) || node.items.length === 0) {
      this.#fill(path, step, value, open);
      return;
    }
    const index = typeof step === 'number' ? Math.min(step, node.items.length) : node.items.length;
    const first = itemStart(node, 0);
    const newline = `\n${' '.repeat(first - this.#lineStart(first))}`;
    const item = node.flow ? flowItem(step, value) : blockItem(step, value, open).join(newline);
    const separator = node.flow ? ', ' : newline;

    const previous = endOf(node.items[index - 1]);
    const at = index === 0 ? first : node.flow ? previous : this.#lineEnd(previous);
    this.#splice(at, at, index === 0 ? item + separator : separator + item);
  }

  /** Gives an empty place its first item, in block style where the surroundings allow it. */
  #fill(path: YamlPath, step: PathSegment, value: unknown, open: number): void {
    const [node, parent] = [this.at(path), this.at(path.slice(0, -1))];
    const lines = blockItem(step, value, open);
    if (path.length === 0) {
      const rest = this.#text.slice(0, startOf(node)) + this.#text.slice(endOf(node));
      this.#splice(0, this.#text.length, `${rest.trimEnd()}\n\n${lines.join('\n')}\n`.trimStart());
    } else if (isMap(parent) && !parent.flow) {
      const key = parent.items[indexOf(parent, path.at(-1) ?? '')]?.key;
      const newline = `\n${' '.repeat(startOf(key) - this.#lineStart(startOf(key)) + 2)}`;
      const [end, lineEnd] = [this.#trimmed(endOf(node)), this.#lineEnd(endOf(node))];
      this.#splice(endOf(key), lineEnd, `:${this.#text.slice(end, lineEnd)}${newline}${lines.join(newline)}`);
    } else this.replace(path, typeof step === 'number' ? [value] : { [step]: value });
  }

  #trimmed(offset: number): number {
    return this.#text.slice(0, offset).trimEnd().length;
  }

  #lineStart(offset: number): number {
    return this.#text.slice(0, offset).lastIndexOf('\n') + 1;
  }

  #lineEnd(offset: number): number {
    const end = this.#text.indexOf('\n', this.#trimmed(offset));
    return end < 0 ? this.#text.length : end;
  }

  #splice(start: number, end: number, text: string): void {
    this.#text = this.#text.slice(0, start) + text + this.#text.slice(end);
    this.#root = parseDocument(this.#text, { keepSourceTokens: true, stringKeys: true }).contents;
  }
}
