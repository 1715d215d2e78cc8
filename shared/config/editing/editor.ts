import { z } from 'zod';
import type { Database } from '../../database/database.js';
import { quote, StoregraphError } from '../../errors.js';
import type { Configuration } from '../configuration.js';
import { type AnyEditableSection, isEditable } from '../editable.js';
import { nextChangeTime, readEntries, type StoredEntry, saveEntries } from '../entries/entry-table.js';
import { type EntryAddress, idInList, pathOf } from '../entries/identity.js';
import { type Draft, invalidEntry, parseDraft } from './draft.js';

/** What an edit made of one entry. In a list, its id may have changed with its value. */
export interface Edit extends EntryAddress {
  readonly formerId: string;
  /** Undefined when it was deleted. */
  readonly written: unknown;
}

/** Optimistic concurrency: the value that the admin last saw, so that an edit cannot overwrite an unseen one. */
interface Precondition {
  readonly isNew?: boolean;
  readonly changedAt?: number;
}

type Change = Pick<StoredEntry, 'changedAt' | 'changedBy'>;
type Entries = Map<string, StoredEntry>;

/** An entry of the files leaves a tombstone, or the next start would bring it back. */
function remove(entries: Entries, entry: StoredEntry, change: Change): void {
  if (entry.source) entries.set(entry.id, { ...entry, written: undefined, ...change });
  else entries.delete(entry.id);
}

function changedMeanwhile({ changedBy }: StoredEntry): StoregraphError {
  const who = changedBy ? quote(changedBy) : 'Its file';
  return new StoregraphError('CONFLICT', `${who} changed the entry after you opened it.`);
}

function requireUnchanged(entry: StoredEntry | undefined, changedAt: number): void {
  if (entry?.written === undefined) {
    throw new StoregraphError('CONFLICT', 'The entry was deleted or replaced after you opened it.');
  }
  if (entry.changedAt !== changedAt) throw changedMeanwhile(entry);
}

/** Changes editable sections in the database. Each edit is in force in this process once it resolves. */
export class EntryEditor {
  readonly sections: readonly AnyEditableSection[];
  readonly #config: Configuration;
  readonly #database: Database;

  constructor(config: Configuration, database: Database) {
    this.sections = config.source.sections.filter(isEditable);
    this.#config = config;
    this.#database = database;
  }

  section(key: string): AnyEditableSection {
    const section = this.sections.find((it) => it.key === key);
    if (section) return section;
    const known = this.sections.map((it) => it.key).sort();
    throw new StoregraphError(
      'BAD_USER_INPUT',
      `${quote(key)} is not editable. These are: ${known.join(', ')}.`,
    );
  }

  put(key: string, draft: Draft, admin: string, { isNew, changedAt }: Precondition = {}): Promise<Edit> {
    const section = this.section(key);
    return this.#edit(key, admin, (entries, change) => {
      const replaced = entries.get(draft.id ?? idInList(draft.value));
      const { id, written } = parseDraft(section, draft, replaced, this.#config.source.env);
      if (changedAt !== undefined) requireUnchanged(replaced, changedAt);
      const isRenamed = draft.id !== undefined && draft.id !== id;
      if ((isNew || isRenamed) && entries.get(id)?.written !== undefined) {
        throw new StoregraphError('CONFLICT', `${key} already has the entry ${quote(id)}.`);
      }
      if (isRenamed && replaced) remove(entries, replaced, change);
      // Positions in the files count from zero, so the time puts a new entry after all of them.
      const position = (replaced ?? entries.get(id))?.position ?? change.changedAt;
      entries.set(id, { section: key, id, position, written, source: entries.get(id)?.source, ...change });
      return { section: key, id, formerId: replaced?.id ?? id, written };
    });
  }

  /** Undefined when there is no such entry. */
  delete(
    key: string,
    id: string,
    admin: string,
    { changedAt }: Precondition = {},
  ): Promise<Edit | undefined> {
    return this.#edit(this.section(key).key, admin, (entries, change) => {
      const entry = entries.get(id);
      if (entry?.written === undefined) return undefined;
      if (changedAt !== undefined) requireUnchanged(entry, changedAt);
      remove(entries, entry, change);
      return { section: key, id, formerId: id, written: undefined };
    });
  }

  /** Puts back what the entry's file says. */
  revert(key: string, id: string, admin: string, { changedAt }: Precondition = {}): Promise<Edit> {
    return this.#edit(this.section(key).key, admin, (entries, change) => {
      const entry = entries.get(id);
      if (!entry?.source)
        throw new StoregraphError('NOT_FOUND', `No file has the entry ${quote(id)} of ${key}.`);
      if (changedAt !== undefined && entry.changedAt !== changedAt) throw changedMeanwhile(entry);
      entries.set(id, { ...entry, written: entry.source.written, ...change });
      return { section: key, id, formerId: id, written: entry.source.written };
    });
  }

  #edit<T extends Edit | undefined>(
    key: string,
    admin: string,
    work: (entries: Entries, change: Change) => T,
  ): Promise<T> {
    return this.#database.write(async (db) => {
      const before = await readEntries(db);
      const entries = new Map(before.filter((it) => it.section === key).map((it) => [it.id, it]));
      const edit = work(entries, { changedAt: nextChangeTime(before), changedBy: admin });
      const after = [...before.filter((it) => it.section !== key), ...entries.values()];

      const earlier = this.#config.entrySet.with(before);
      const [issue] = earlier.with(after).issuesSince(earlier);
      if (edit && issue) {
        const { path, message } = issue;
        throw pathOf(issue) === pathOf(edit)
          ? invalidEntry(path.length > 0 ? `${z.core.toDotPath(path)}: ${message}` : message)
          : new StoregraphError('CONFLICT', `That would break ${pathOf(issue)}. ${message}`);
      }
      await saveEntries(db, before, after, admin);
      return edit;
    });
  }
}
