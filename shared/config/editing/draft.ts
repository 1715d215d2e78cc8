import { z } from 'zod';
import { messageOf, StoregraphError } from '../../errors.js';
import { parseInput } from '../../http/input.js';
import { isObject } from '../../is-object.js';
import { type AnyEditableSection, SINGLE_ID } from '../editable.js';
import type { StoredEntry } from '../entries/entry-table.js';
import { idInList, isGeneratedId } from '../entries/identity.js';
import { parseSetting } from '../yaml/parse-setting.js';
import { type Path, treeOf } from '../yaml/tree.js';
import { type Environment, usesVariable } from '../yaml/variables.js';

const MAX_DEPTH = 20;

const listId = z.string().regex(/^\P{Cc}{1,200}$/u, 'Expected 1 to 200 characters on one line');

export const invalidEntry = (cause: string): StoregraphError =>
  new StoregraphError('BAD_USER_INPUT', `The entry is not valid. ${cause}`);

/** Each text that takes an environment variable, with its field. */
function* variableUses(value: unknown, path: Path = []): Iterable<{ path: Path; text: string }> {
  if (path.length > MAX_DEPTH) throw invalidEntry(`It is nested more than ${MAX_DEPTH} levels deep.`);
  if (typeof value === 'string' && usesVariable(value)) yield { path, text: value };
  const children = Array.isArray(value) ? value.entries() : isObject(value) ? Object.entries(value) : [];
  for (const [key, child] of children) yield* variableUses(child, [...path, key]);
}

/** A variable may stay in the field where the entry's file put it. Anywhere else it would expose the environment. */
function refuseNewVariables(value: unknown, replaced: StoredEntry | undefined): void {
  const describe = ({ path, text }: { path: Path; text: string }) =>
    JSON.stringify([...path.map((step) => (typeof step === 'number' ? 0 : step)), text]);
  const allowed = new Set(
    [replaced?.written, replaced?.source?.written].flatMap((it) => [...variableUses(it)].map(describe)),
  );
  for (const use of variableUses(value)) {
    if (allowed.has(describe(use))) continue;
    const cause = 'Only a file can bring in an environment variable. Write $${NAME} for the text itself.';
    throw invalidEntry(`${z.core.toDotPath(use.path)}: ${cause}`);
  }
}

function checkedKey({ key, keys, shape }: AnyEditableSection, id: string | undefined): string {
  if (shape === 'single') {
    if (id === SINGLE_ID) return id;
    throw new StoregraphError('BAD_USER_INPUT', `${key} has one entry, and its id is "${SINGLE_ID}".`);
  }
  const parts = keys.length > 1 ? id?.split('/') : [id];
  if (id === undefined || parts?.length !== keys.length) {
    const form = keys.length > 1 ? ' of the form group/name' : '';
    throw new StoregraphError('BAD_USER_INPUT', `An entry of ${key} needs an id${form}.`);
  }
  return keys.map((schema, index) => parseInput(schema, parts[index], 'The id')).join('/');
}

export interface Draft {
  /** The entry to replace, or the id of a new one. */
  readonly id: string | undefined;
  readonly value: unknown;
}

/** An entry of a list carries its id in its value, so that it keeps that id through an export to the files. */
function withId({ shape, listKey }: AnyEditableSection, { id, value }: Draft): unknown {
  if (shape !== 'list' || id === undefined || isGeneratedId(id)) return value;
  if (listKey && Array.isArray(value)) return { id, [listKey]: value };
  if (!isObject(value)) return value;
  const { id: own, ...rest } = value;
  return own === undefined || own === null ? { id, ...rest } : value;
}

/** The value as an admin reads and sends it: an entry that is a list stays one, though it has an id. */
export function shownValue({ listKey }: AnyEditableSection, written: unknown): unknown {
  return listKey && isObject(written) ? (written[listKey] ?? written) : written;
}

/** Checks what an admin sent, and gives the id and the JSON to store. */
export function parseDraft(
  section: AnyEditableSection,
  draft: Draft,
  replaced: StoredEntry | undefined,
  env: Environment,
): { id: string; written: unknown } {
  const value = withId(section, draft);
  refuseNewVariables(value, replaced);
  let written: unknown;
  try {
    written = parseSetting(section.entry, treeOf(value), [], env).written();
  } catch (error) {
    throw invalidEntry(messageOf(error));
  }
  if (section.shape !== 'list') return { id: checkedKey(section, draft.id), written };
  return { id: parseInput(listId, idInList(written), 'The id'), written };
}
