import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { createMutex } from '../async/mutex.js';
import type { Database } from '../database/database.js';
import type { Log } from '../log.js';
import {
  type ConfigEntry,
  type EditableSection,
  type EntrySource,
  isEditable,
  type ValidationIssue,
} from './editable.js';
import { applyFiles } from './entries/bootstrap.js';
import { type EntryIssue, EntrySet } from './entries/entry-set.js';
import { entriesChanged, readEntries, type StoredEntry, saveEntries } from './entries/entry-table.js';
import { type EntryAddress, pathOf } from './entries/identity.js';
import type { Section } from './section.js';
import { type ConfigurationSource, type Snapshot, snapshotOf } from './snapshot.js';
import { readConfigFiles } from './yaml/files.js';
import { configErrorAt, nearest, type Path } from './yaml/tree.js';

/** An editor may empty a file before it fills it, which must not count as every entry leaving. */
const SETTLE_MS = 50;

const warn = (log: Log, issue: EntryIssue) => log.warn({ entry: pathOf(issue) }, issue.message);

/** Throws for the first entry that stands as its file gives it, and does not fit the others. */
function refuseIssues(set: EntrySet, { entries }: Snapshot): void {
  for (const issue of set.issues()) {
    const isIt = (entry: EntryAddress) => pathOf(entry) === pathOf(issue);
    const given = entries.find(isIt);
    if (!given || !isDeepStrictEqual(given.written, set.stored.find(isIt)?.written)) continue;
    throw configErrorAt(nearest(given.tree, issue.path), `${issue.section}.${issue.id}: ${issue.message}`);
  }
}

/** The settings in force: those of the YAML files, and the editable ones, which the database holds. */
export class Configuration implements EntrySource {
  readonly source: ConfigurationSource;
  readonly #listeners: { section: Section<unknown>; notify: () => unknown }[] = [];
  readonly #settings = new Map<Section<unknown>, unknown>();
  readonly #checks: ((entries: EntrySource) => EntryIssue[])[] = [];
  readonly #exclusively = createMutex();
  #snapshot: Snapshot;
  #notifying = 0;
  #revision = 0;
  #entries: EntrySet;
  #stored: readonly StoredEntry[] = [];
  /** Set once this process applies its files to the database. Until then they apply in its memory alone. */
  #bootstrapped: { database: Database; log: Log } | undefined;

  static async load(source: ConfigurationSource): Promise<Configuration> {
    const config = new Configuration(source, snapshotOf(await readConfigFiles(source.folder), source));
    await config.#publish();
    return config;
  }

  private constructor(source: ConfigurationSource, snapshot: Snapshot) {
    this.source = source;
    this.#snapshot = snapshot;
    this.#entries = new EntrySet({
      sections: source.sections.filter(isEditable),
      env: source.env,
      checks: this.#checks,
    });
  }

  get folder(): string {
    return this.source.folder;
  }

  /** The files as of the last good reload. */
  get snapshot(): Snapshot {
    return this.#snapshot;
  }

  /** Names the files in force. Undefined while listeners are acting on a change. */
  get version(): string | undefined {
    return this.#notifying > 0 ? undefined : this.#snapshot.digest;
  }

  /** Counts this process's changes of settings, edits included. Undefined while listeners are acting on one. */
  get revision(): number | undefined {
    return this.#notifying > 0 ? undefined : this.#revision;
  }

  get entrySet(): EntrySet {
    return this.#entries;
  }

  /** The section as it is in force. It stays the same object until its content changes. */
  get<Settings>(section: Section<Settings>): Settings {
    if (!this.#settings.has(section)) throw new Error(`No manifest lists the section "${section.key}".`);
    // The map pairs each section with what its own schema returned.
    return this.#settings.get(section) as Settings;
  }

  /** An editable section with each entry's id and time of change. It stays the same array, as `get` does. */
  entries<Value>(section: EditableSection<unknown, Value>): readonly ConfigEntry<Value>[] {
    return this.#entries.entries(section);
  }

  onChange<Settings>(section: Section<Settings>, listener: (settings: Settings) => unknown): void {
    this.#listeners.push({ section, notify: async () => listener(this.get(section)) });
  }

  /** Resolves a file name given at `path` against the folder of the YAML file that gives it. */
  resolveFile(path: Path, name: string): string {
    return resolve(dirname(nearest(this.#snapshot.tree, path).file), name);
  }

  /** An error that points at a setting, for mistakes that only show once it is used. */
  errorAt(path: Path, cause: string): Error {
    return configErrorAt(nearest(this.#snapshot.tree, path), `${path.join('.')}: ${cause}`);
  }

  /** Holds a section's entries to a rule that depends on what this process runs. */
  check<Value>(
    section: EditableSection<unknown, Value>,
    validate: (entry: ConfigEntry<Value>) => ValidationIssue[],
  ): void {
    this.#checks.push((set) =>
      set
        .entries(section)
        .flatMap(validate)
        .map((it) => ({ ...it, section: section.key })),
    );
  }

  /** A copy that holds other entries, to try an edit on. It follows nothing, and tells no listener. */
  assuming(stored: readonly StoredEntry[]): Configuration {
    const copy = new Configuration(this.source, this.#snapshot);
    copy.#entries = this.#entries.with(stored);
    for (const [section, settings] of this.#settings) {
      copy.#settings.set(section, isEditable(section) ? section.assemble(copy.entries(section)) : settings);
    }
    return copy;
  }

  /** Throws when an entry of the files does not fit the others. */
  verify(): void {
    refuseIssues(this.#entries, this.#snapshot);
  }

  /** Takes the editable sections from the database from now on. This writes nothing, and so suits any command. */
  follow(database: Database): Promise<void> {
    const load = async () => {
      this.#stored = await readEntries(database.read);
      await this.#publish();
    };
    return database.follow(entriesChanged, { load, apply: load });
  }

  /** Applies the files to the database, now and at every reload. Only a server does this. */
  async bootstrap(database: Database, log: Log): Promise<void> {
    await this.#store(database, this.#snapshot);
    await database.catchUp(entriesChanged);
    for (const issue of this.#entries.issues()) warn(log, issue);
    this.#bootstrapped = { database, log };
    await this.#publish();
  }

  /** Reads the files again. When they hold a mistake, it throws and the last good configuration stays. */
  reload(): Promise<void> {
    return this.#exclusively(async () => {
      let [seen, files] = [this.#snapshot.files, await readConfigFiles(this.folder)];
      if (isDeepStrictEqual(files, seen)) return;
      while (!isDeepStrictEqual(files, seen)) {
        await sleep(SETTLE_MS);
        [seen, files] = [files, await readConfigFiles(this.folder)];
      }

      const snapshot = snapshotOf(files, this.source);
      if (this.#bootstrapped) await this.#store(this.#bootstrapped.database, snapshot);
      this.#snapshot = snapshot;
      await this.#publish();
    });
  }

  #store(database: Database, snapshot: Snapshot): Promise<void> {
    const files = { folder: this.folder, entries: snapshot.entries, supersedes: existsSync(this.folder) };
    return database.write(async (db) => {
      const before = await readEntries(db);
      const after = applyFiles(before, files);
      refuseIssues(this.#entries.with(after), snapshot);
      await saveEntries(db, before, after);
    });
  }

  /** Puts the snapshot and the stored entries in force, and tells of the sections that this changed. */
  async #publish(): Promise<void> {
    const before = this.#entries;
    const files = { folder: this.folder, entries: this.#snapshot.entries, supersedes: false };
    this.#entries = before.with(this.#bootstrapped ? this.#stored : applyFiles(this.#stored, files));
    if (this.#bootstrapped) {
      for (const issue of this.#entries.issuesSince(before)) warn(this.#bootstrapped.log, issue);
    }

    const changed = this.source.sections.filter((section) => {
      if (!this.#settings.has(section)) return true;
      if (isEditable(section)) return this.entries(section) !== before.entries(section);
      return !isDeepStrictEqual(this.#snapshot.settings.get(section), this.get(section));
    });
    for (const it of changed) {
      this.#settings.set(
        it,
        isEditable(it) ? it.assemble(this.entries(it)) : this.#snapshot.settings.get(it),
      );
    }
    if (changed.length > 0) this.#revision++;
    this.#notifying++;
    await Promise.all(
      this.#listeners.filter((it) => changed.includes(it.section)).map((it) => it.notify()),
    ).finally(() => this.#notifying--);
  }
}
