import { z } from 'zod';
import type { Section } from './section.js';
import type { Path } from './yaml/tree.js';

/** One entry of an editable section, as it is in force. It stays the same object until it changes. */
export interface ConfigEntry<Value> {
  /** Its key in a map, its `id` in a list, or else a digest of its content. */
  readonly id: string;
  readonly value: Value;
  /** Epoch milliseconds. Entries that came from the files together share one time. */
  readonly changedAt: number;
}

export interface EntrySource {
  entries<Value>(section: EditableSection<unknown, Value>): readonly ConfigEntry<Value>[];
}

/** An entry that is well formed, but does not fit the others: it names a missing channel, say. */
export interface ValidationIssue {
  readonly id: string;
  /** The field at fault, within the entry. */
  readonly path: Path;
  readonly message: string;
}

interface EditableOptions<Settings, Value> {
  /** For entries that are lists, and so have no field for an id: one with an id is written `{ id, [listKey]: list }`. */
  readonly listKey?: string;
  /** A file or an edit that would bring a new issue is refused. Readers must still tolerate existing ones. */
  validate?(entries: readonly ConfigEntry<Value>[], others: EntrySource): Iterable<ValidationIssue>;
  /** Whether an edit takes the role `admin`. Any other is open to a merchandiser too. */
  needsAdmin?(before: Settings, after: Settings): boolean;
}

/** A section whose entries live in the database: the files bootstrap them, and the admin API edits them. */
export interface EditableSection<Settings, Value>
  extends Section<Settings>,
    EditableOptions<Settings, Value> {
  readonly shape: 'list' | 'map' | 'single';
  readonly entry: z.ZodType<Value>;
  /** The keys that lead from the section to an entry. Only a map has any. */
  readonly keys: readonly z.ZodType<string>[];
  assemble(entries: readonly ConfigEntry<Value>[]): Settings;
}

export type AnyEditableSection = EditableSection<unknown, unknown>;

export function isEditable(section: Section<unknown>): section is AnyEditableSection {
  return 'entry' in section;
}

export const entryName = z
  .string()
  .regex(
    /^[\p{L}\p{N}][\p{L}\p{M}\p{N}_. -]{0,99}$/u,
    'Expected a name of up to 100 letters, digits, spaces, dots, hyphens and underscores',
  );

/** A list in the order of the files, followed by what admins added. */
export function defineEditableList<Value>(
  key: string,
  entry: z.ZodType<Value>,
  options: EditableOptions<readonly Value[], Value> = {},
): EditableSection<readonly Value[], Value> {
  const schema = z.array(entry).default([]);
  return {
    key,
    schema,
    entry,
    shape: 'list',
    keys: [],
    assemble: (all) => all.map(({ value }) => value),
    ...options,
  };
}

export function defineEditableMap<Value>(
  key: string,
  entry: z.ZodType<Value>,
  options: EditableOptions<Readonly<Record<string, Value>>, Value> = {},
): EditableSection<Readonly<Record<string, Value>>, Value> {
  return {
    key,
    schema: z.record(entryName, entry).default({}),
    entry,
    shape: 'map',
    keys: [entryName],
    assemble: (all) => Object.fromEntries(all.map(({ id, value }) => [id, value])),
    ...options,
  };
}

/** A map of maps whose inner entries are edited one by one, under the id `group/member`. */
export function defineEditableGroups<Value>(
  key: string,
  member: z.ZodType<string>,
  entry: z.ZodType<Value>,
  options: EditableOptions<Readonly<Record<string, Record<string, Value>>>, Value> = {},
): EditableSection<Readonly<Record<string, Record<string, Value>>>, Value> {
  return {
    key,
    schema: z.record(entryName, z.record(member, entry)).default({}),
    entry,
    shape: 'map',
    keys: [entryName, member],
    assemble(all) {
      const groups = new Map<string, Record<string, Value>>();
      for (const { id, value } of all) {
        const [group = '', name = ''] = id.split('/');
        groups.set(group, { ...groups.get(group), [name]: value });
      }
      return Object.fromEntries(groups);
    },
    ...options,
  };
}

export const SINGLE_ID = 'settings';

/** A section that is edited as a whole, as the one entry `settings`. Without that entry, it has its defaults. */
export function defineEditableSingle<Value>(
  key: string,
  entry: z.ZodType<Value>,
  options: EditableOptions<Value, Value> = {},
): EditableSection<Value, Value> {
  const defaults = entry.parse({});
  return {
    key,
    schema: entry.prefault({}),
    entry,
    shape: 'single',
    keys: [],
    assemble: ([only]) => only?.value ?? defaults,
    ...options,
  };
}
