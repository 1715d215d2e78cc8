import { createHash } from 'node:crypto';
import { isObject } from '../../is-object.js';

export interface EntryAddress {
  readonly section: string;
  readonly id: string;
}

/** Names an entry among those of all sections, as export patterns do: `/rules/tables`. */
export const pathOf = ({ section, id }: EntryAddress): string => `/${section}/${id}`;

function withSortedKeys(_key: string, value: unknown): unknown {
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The same text for values that differ in the order of their keys alone. */
export const canonical = (value: unknown): string => JSON.stringify(value ?? null, withSortedKeys);

export const isSame = (a: unknown, b: unknown): boolean => canonical(a) === canonical(b);

/** An entry of a list is known by its `id`. Without one, it is its own identity. */
export function idInList(written: unknown): string {
  if (isObject(written) && written.id !== undefined) return String(written.id);
  return `~${createHash('sha256').update(canonical(written)).digest('hex').slice(0, 12)}`;
}

export const isGeneratedId = (id: string): boolean => /^~[\da-f]{12}$/.test(id);
