import { hash } from 'node:crypto';
import { isEditable } from './editable.js';
import { type FileEntry, fileEntries, withoutRepeats } from './entries/file-entries.js';
import type { Section } from './section.js';
import type { ConfigFile } from './yaml/files.js';
import { unknownKey } from './yaml/mistakes.js';
import { parseSetting } from './yaml/parse-setting.js';
import { configErrorAt, mergeTrees, parseTree, type Tree } from './yaml/tree.js';
import type { Environment } from './yaml/variables.js';

export interface ConfigurationSource {
  readonly folder: string;
  /** Every key that may appear. */
  readonly sections: readonly Section<unknown>[];
  readonly env: Environment;
}

/** The YAML files of one folder at one moment, merged and checked. */
export interface Snapshot {
  /** The same for the same files, wherever they lie. */
  readonly digest: string;
  readonly files: readonly ConfigFile[];
  readonly tree: Tree;
  /** The sections that come from files alone. */
  readonly settings: ReadonlyMap<Section<unknown>, unknown>;
  /** The entries of the editable sections, in the order in which they are written. */
  readonly entries: readonly FileEntry[];
}

export function snapshotOf(
  files: readonly ConfigFile[],
  { folder, sections, env }: ConfigurationSource,
): Snapshot {
  const nothing: Tree = { file: folder, line: 1, kind: 'map', entries: new Map() };
  const tree = files.map(parseTree).reduce((merged, next) => mergeTrees(merged, next), nothing);
  const given = tree.kind === 'map' ? tree.entries : nothing.entries;

  const known = sections.map(({ key }) => key);
  for (const [key, value] of given) {
    if (!known.includes(key)) throw configErrorAt(value, unknownKey(key, known));
  }

  const settings = new Map<Section<unknown>, unknown>();
  const entries: FileEntry[][] = [];
  for (const section of sections) {
    const { key, schema } = section;
    const written = given.get(key);
    const value = written ? parseSetting(schema, written, [key], env).value : schema.parse(undefined);
    if (!isEditable(section)) settings.set(section, value);
    else if (written) entries.push(withoutRepeats(fileEntries(section, written, env)));
  }
  const texts = JSON.stringify(files.map(({ text }) => text));
  return { digest: hash('sha256', texts, 'base64url'), files, tree, settings, entries: entries.flat() };
}
