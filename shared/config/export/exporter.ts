import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Configuration } from '../configuration.js';
import type { AnyEditableSection } from '../editable.js';
import type { Edit } from '../editing/editor.js';
import { canonical, type EntryAddress, pathOf } from '../entries/identity.js';
import { type Snapshot, snapshotOf } from '../snapshot.js';
import { rewriteFiles } from './rewrite.js';
import { exportSettings } from './settings.js';
import { writeConfigFile } from './write-file.js';

function contentOf({ entries }: Snapshot): Map<string, string> {
  return new Map(entries.map((entry) => [pathOf(entry), canonical(entry.written)]));
}

/** Nothing is written unless the new text reads back as the old one with this edit, and no other change. */
function roundTrips(before: Snapshot, after: Snapshot, edit: Edit): boolean {
  const expected = contentOf(before);
  expected.delete(pathOf({ ...edit, id: edit.formerId }));
  if (edit.written !== undefined) expected.set(pathOf(edit), canonical(edit.written));
  return isDeepStrictEqual(contentOf(after), expected) && isDeepStrictEqual(after.settings, before.settings);
}

/** Writes admins' edits back to the files of this process. */
export class Exporter {
  /** Whether each edit is to be exported as it is made. */
  enabled: boolean;
  readonly #config: Configuration;

  constructor(config: Configuration) {
    this.#config = config;
    let configured = config.get(exportSettings).enabled;
    this.enabled = configured;
    config.onChange(exportSettings, ({ enabled }) => {
      if (enabled !== configured) this.enabled = enabled;
      configured = enabled;
    });
  }

  excludes(entry: EntryAddress): boolean {
    return this.#config.get(exportSettings).exclude.some((pattern) => covers(pattern, pathOf(entry)));
  }

  /** Writes all of the edits, or none if one of them cannot be expressed in the files. */
  async write(edits: readonly { section: AnyEditableSection; edit: Edit }[]): Promise<void> {
    const config = this.#config;
    await config.reload();
    const { source, snapshot: original } = config;
    const { modules } = config.get(exportSettings);

    let snapshot = original;
    for (const { section, edit } of edits) {
      const folder = join(source.folder, moduleFor(modules, pathOf(edit)));
      const next = snapshotOf(
        rewriteFiles(snapshot.files, { section, edit, folder, env: source.env }),
        source,
      );
      if (!roundTrips(snapshot, next, edit)) {
        throw new Error(
          `${pathOf(edit)} cannot be changed alone in its file. Does a YAML anchor tie it to another?`,
        );
      }
      snapshot = next;
    }
    for (const file of snapshot.files) {
      if (!original.files.includes(file)) await writeConfigFile(source.folder, file);
    }
    await config.reload();
  }
}

const WILDCARDS: Readonly<Record<string, string>> = { '**': '.*', '*': '[^/]*' };

/** Whether a pattern matches the path or one of its parents. `*` stays within one step, and `**` does not. */
export function covers(pattern: string, path: string): boolean {
  const source = pattern
    .replace(/\/+$/, '')
    .replace(/\/\*\*(?=\/)|\*\*|[^\w/]/g, (token) =>
      token === '/**' ? '(/.*)?' : (WILDCARDS[token] ?? `\\${token}`),
    );
  return new RegExp(`^${source}(/|$)`).test(path);
}

/** The folder of the longest prefix that covers the path, else the configuration folder itself. */
export function moduleFor(modules: Readonly<Record<string, string>>, path: string): string {
  const [longest] = Object.entries(modules)
    .filter(([prefix]) => covers(prefix, path))
    .sort(([a], [b]) => b.length - a.length);
  return longest?.[1] ?? '.';
}
