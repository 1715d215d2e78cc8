import { messageOf } from '../../errors.js';
import type {
  AnyEditableSection,
  ConfigEntry,
  EditableSection,
  EntrySource,
  ValidationIssue,
} from '../editable.js';
import { parseSetting } from '../yaml/parse-setting.js';
import { treeOf } from '../yaml/tree.js';
import type { Environment } from '../yaml/variables.js';
import type { StoredEntry } from './entry-table.js';
import { type EntryAddress, pathOf } from './identity.js';

export interface EntryIssue extends ValidationIssue, EntryAddress {}

/** How one process reads entries. */
export interface EntryParsing {
  readonly sections: readonly AnyEditableSection[];
  readonly env: Environment;
  /** Beyond what the sections check themselves. */
  readonly checks: readonly ((entries: EntrySource) => EntryIssue[])[];
}

type ParsedEntries = Map<string, ConfigEntry<unknown>>;

const inOrder = (a: StoredEntry, b: StoredEntry): number =>
  a.position - b.position || a.changedAt - b.changedAt || (a.id < b.id ? -1 : 1);

/** Stored entries as this process reads them, with its own schemas and its own environment. */
export class EntrySet implements EntrySource {
  readonly stored: readonly StoredEntry[];
  /** Entries that are left out: one may need a variable that only another process has. */
  readonly unreadable: EntryIssue[] = [];
  readonly #parsing: EntryParsing;
  readonly #lists = new Map<AnyEditableSection, readonly ConfigEntry<unknown>[]>();
  readonly #parsed: ParsedEntries = new Map();

  /** What is unchanged since `earlier` stays the same object, and is not parsed again. */
  constructor(parsing: EntryParsing, stored: readonly StoredEntry[] = [], earlier?: EntrySet) {
    this.#parsing = parsing;
    this.stored = stored.toSorted(inOrder);
    const known = earlier ? earlier.#parsed : undefined;
    for (const section of parsing.sections) {
      const own = this.stored.filter((it) => it.section === section.key && it.written !== undefined);
      const list = own.flatMap((it) => this.#parse(section, it, known));
      const before = earlier?.entries(section);
      const unchanged = before?.length === list.length && before.every((it, index) => it === list[index]);
      this.#lists.set(section, unchanged ? before : list);
    }
  }

  with(stored: readonly StoredEntry[]): EntrySet {
    return new EntrySet(this.#parsing, stored, this);
  }

  entries<Value>(section: EditableSection<unknown, Value>): readonly ConfigEntry<Value>[] {
    const list = this.#lists.get(section);
    if (!list) throw new Error(`No manifest lists the section "${section.key}".`);
    // The map pairs each section with what its own schema returned.
    return list as readonly ConfigEntry<Value>[];
  }

  issues(): EntryIssue[] {
    const issues = this.#parsing.sections.flatMap((section) =>
      [...(section.validate?.(this.entries(section), this) ?? [])].map((it) => ({
        ...it,
        section: section.key,
      })),
    );
    return [...this.unreadable, ...issues, ...this.#parsing.checks.flatMap((check) => check(this))];
  }

  issuesSince(earlier: EntrySet): EntryIssue[] {
    const describe = (issue: EntryIssue) => `${pathOf(issue)} ${issue.message}`;
    const known = new Set(earlier.issues().map(describe));
    return this.issues().filter((issue) => !known.has(describe(issue)));
  }

  #parse(section: AnyEditableSection, stored: StoredEntry, known?: ParsedEntries): ConfigEntry<unknown>[] {
    const { id, written, changedAt } = stored;
    const key = JSON.stringify([section.key, id, written, changedAt]);
    try {
      const entry = known?.get(key) ?? {
        id,
        value: parseSetting(section.entry, treeOf(written), [], this.#parsing.env).value,
        changedAt,
      };
      this.#parsed.set(key, entry);
      return [entry];
    } catch (error) {
      this.unreadable.push({ section: section.key, id, path: [], message: messageOf(error) });
      return [];
    }
  }
}
