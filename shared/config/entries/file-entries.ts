import { quote } from '../../errors.js';
import { isObject } from '../../is-object.js';
import { type AnyEditableSection, SINGLE_ID } from '../editable.js';
import { parseSetting } from '../yaml/parse-setting.js';
import { configErrorAt, isEmpty, type Tree } from '../yaml/tree.js';
import type { Environment } from '../yaml/variables.js';
import { type EntryAddress, idInList } from './identity.js';

type Keys = readonly (string | number)[];

/** An entry as the files give it. */
export interface FileEntry extends EntryAddress {
  readonly written: unknown;
  /** From the section to the entry. */
  readonly keys: Keys;
  readonly tree: Tree;
}

function* entryTrees(tree: Tree, depth: number, keys: Keys = []): Iterable<[Keys, Tree]> {
  if (tree.kind === 'list') for (const [index, item] of tree.items.entries()) yield [[index], item];
  if (tree.kind !== 'map') return;
  for (const [key, value] of tree.entries) {
    if (depth > 1) yield* entryTrees(value, depth - 1, [...keys, key]);
    else if (!isEmpty(value)) yield [[...keys, key], value];
  }
}

/** Splits a section that its schema has accepted. */
export function fileEntries(section: AnyEditableSection, whole: Tree, env: Environment): FileEntry[] {
  if (isEmpty(whole)) return [];
  const isSingle = section.shape === 'single';
  const trees: Iterable<[Keys, Tree]> = isSingle ? [[[], whole]] : entryTrees(whole, section.keys.length);
  return [...trees].map(([keys, tree]) => {
    const written = parseSetting(section.entry, tree, [section.key, ...keys], env).written();
    const id = isSingle ? SINGLE_ID : whole.kind === 'list' ? idInList(written) : keys.join('/');
    return { section: section.key, id, written, keys, tree };
  });
}

/** Saying the same thing twice is harmless, but giving one id to two entries is a mistake. */
export function withoutRepeats(entries: readonly FileEntry[]): FileEntry[] {
  const found = new Map<string, FileEntry>();
  for (const entry of entries) {
    const earlier = found.get(entry.id)?.tree;
    if (!earlier) found.set(entry.id, entry);
    else if (isObject(entry.written) && entry.written.id !== undefined) {
      const cause = `The id ${quote(entry.id)} is already used at ${earlier.file}:${earlier.line}.`;
      throw configErrorAt(entry.tree, `${entry.section}: ${cause}`);
    }
  }
  return [...found.values()];
}
