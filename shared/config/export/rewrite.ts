import { dirname, join } from 'node:path';
import { isObject } from '../../is-object.js';
import type { AnyEditableSection } from '../editable.js';
import type { Edit } from '../editing/editor.js';
import { type FileEntry, fileEntries } from '../entries/file-entries.js';
import type { ConfigFile } from '../yaml/files.js';
import { parseTree, type Tree } from '../yaml/tree.js';
import type { Environment } from '../yaml/variables.js';
import { patchYaml } from './yaml-patch.js';
import { type YamlPath, YamlText } from './yaml-text.js';

export interface Rewrite {
  readonly section: AnyEditableSection;
  readonly edit: Edit;
  /** Where the entry goes if no file has it. */
  readonly folder: string;
  readonly env: Environment;
}

function sectionIn(file: ConfigFile, { key }: AnyEditableSection): Tree | undefined {
  const root = file.text.includes(key) ? parseTree(file) : undefined;
  return root?.kind === 'map' ? root.entries.get(key) : undefined;
}

function edited({ path, text }: ConfigFile, change: (yaml: YamlText) => void): ConfigFile {
  const yaml = new YamlText(text.replaceAll('\r\n', '\n'));
  change(yaml);
  return { path, text: text.includes('\r\n') ? String(yaml).replaceAll('\n', '\r\n') : String(yaml) };
}

function keysOf({ shape, keys }: AnyEditableSection, id: string): YamlPath {
  if (shape === 'list') return [Number.MAX_SAFE_INTEGER];
  if (shape === 'single') return [];
  return keys.length > 1 ? id.split('/') : [id];
}

/** Adds the entry below the deepest of its parents that the file has. */
function append(yaml: YamlText, { section, edit }: Rewrite): void {
  const path = [section.key, ...keysOf(section, edit.id)];
  const depth = path.findIndex((_, index) => yaml.at(path.slice(0, index + 1)) === undefined);
  if (depth < 0) {
    // Its key is there, with nothing after it.
    yaml.replace(path, edit.written);
    return;
  }
  const missing = path.slice(depth + 1);
  const value = missing.reduceRight(
    (inner, key) => (typeof key === 'number' ? [inner] : { [key]: inner }),
    edit.written,
  );
  yaml.insert(path.slice(0, depth), path[depth] ?? '', value, missing.length);
}

/** A new entry joins the last file of its folder that has its section, else a file named for the section. */
function withNewEntry(files: readonly ConfigFile[], rewrite: Rewrite): ConfigFile[] {
  const { section, folder } = rewrite;
  const path = join(folder, `${section.key}.yaml`);
  const home =
    files.findLast((file) => dirname(file.path) === dirname(path) && sectionIn(file, section)) ??
    files.find((file) => file.path === path);
  const grown = edited(home ?? { path, text: '' }, (yaml) => append(yaml, rewrite));
  return home ? files.map((file) => (file === home ? grown : file)) : [...files, grown];
}

/** An entry of a map may be spread over files. Each field stays in its own, and new ones go to the first. */
function shareOf(part: FileEntry, parts: readonly FileEntry[], written: unknown): unknown {
  if (parts.length === 1 || !isObject(written)) return written;
  const holderOf = (key: string) => parts.find((it) => isObject(it.written) && key in it.written) ?? parts[0];
  return Object.fromEntries(Object.entries(written).filter(([key]) => holderOf(key) === part));
}

/** The files with one edit written into them. */
export function rewriteFiles(files: readonly ConfigFile[], rewrite: Rewrite): readonly ConfigFile[] {
  const { section, edit, env } = rewrite;
  const parts = files
    .map((file) => sectionIn(file, section))
    .flatMap((tree) => (tree ? fileEntries(section, tree, env) : []))
    .filter(({ id }) => id === edit.formerId);
  if (parts.length === 0) return edit.written === undefined ? files : withNewEntry(files, rewrite);

  // A list may repeat an entry. Going backwards keeps the indexes of the earlier ones true.
  const isRepeat = (part: FileEntry) => section.shape === 'list' && part !== parts[0];
  const apply = (yaml: YamlText, part: FileEntry) => {
    const path = [section.key, ...part.keys];
    if (edit.written === undefined || isRepeat(part)) yaml.remove(path);
    else
      patchYaml(
        yaml,
        path,
        part.written,
        section.shape !== 'list' ? shareOf(part, parts, edit.written) : edit.written,
      );
  };
  return files.map((file) => {
    const own = parts.filter(({ tree }) => tree.file === file.path).reverse();
    if (own.length === 0) return file;
    return edited(file, (yaml) => {
      for (const part of own) apply(yaml, part);
    });
  });
}
