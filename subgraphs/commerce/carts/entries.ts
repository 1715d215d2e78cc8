import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { StoregraphError } from '../../../shared/errors.js';
import type { AttributeInput } from '../generated/graph.js';

export const MAX_ENTRIES = 250;
export const MAX_QUANTITY = 100_000;
const MAX_ATTRIBUTE_CHARACTERS = 4000;

export interface EntryAttribute {
  readonly name: string;
  readonly values: readonly string[];
}

/** A product or one of its variants. */
export interface ChosenItem {
  readonly productId: string;
  readonly variantId?: string;
  /** As it was when chosen, so that it can be named after it has left the catalog. */
  readonly name: string;
}

/** An entry of a cart. Wishlists have the same entries. */
export interface CartEntry extends ChosenItem {
  readonly id: string;
  readonly quantity: number;
  readonly attributes: readonly EntryAttribute[];
}

/** Whatever is left out stays as it is. */
export interface EntryInput {
  readonly quantity?: number | null;
  readonly customAttrs?: readonly AttributeInput[] | null;
}

export function checkedQuantity(quantity: number): number {
  if (quantity < 1) throw new StoregraphError('BAD_USER_INPUT', `The quantity ${quantity} is less than 1.`);
  if (quantity <= MAX_QUANTITY) return quantity;
  throw new StoregraphError('LIMIT_EXCEEDED', `An entry holds at most ${MAX_QUANTITY} units.`);
}

function parseAttributes(input: readonly AttributeInput[]): EntryAttribute[] {
  const attributes = input.map(({ name, values, ref }) => ({ name, values: values ?? (ref ? [ref] : []) }));
  if (JSON.stringify(attributes).length <= MAX_ATTRIBUTE_CHARACTERS) return attributes;
  const limit = `The attributes of an entry hold at most ${MAX_ATTRIBUTE_CHARACTERS} characters.`;
  throw new StoregraphError('LIMIT_EXCEEDED', limit);
}

export function newEntry(item: ChosenItem, { quantity, customAttrs }: EntryInput): CartEntry {
  const attributes = parseAttributes(customAttrs ?? []);
  return { ...item, id: randomUUID(), quantity: checkedQuantity(quantity ?? 1), attributes };
}

/** Storefronts cache entries by id, so no two lists may share one. */
export function copyOf({ productId, variantId, name, quantity, attributes }: CartEntry): CartEntry {
  return { id: randomUUID(), productId, variantId, name, quantity, attributes };
}

const attributeSet = ({ attributes }: CartEntry) => attributes.map((it) => JSON.stringify(it)).sort();

/** Entries for one item stay apart when their attributes differ: two mugs with two engravings. */
export function isSameEntry(a: CartEntry, b: CartEntry): boolean {
  const sameItem = a.productId === b.productId && a.variantId === b.variantId;
  return sameItem && isDeepStrictEqual(attributeSet(a), attributeSet(b));
}

export function addEntry(entries: readonly CartEntry[], entry: CartEntry): CartEntry[] {
  const existing = entries.find((other) => isSameEntry(other, entry));
  if (existing) return updateEntry(entries, existing.id, { quantity: existing.quantity + entry.quantity });
  if (entries.length < MAX_ENTRIES) return [...entries, entry];
  throw new StoregraphError('LIMIT_EXCEEDED', `There is room for ${MAX_ENTRIES} entries. Remove one first.`);
}

export function updateEntry(
  entries: readonly CartEntry[],
  id: string | null | undefined,
  input: EntryInput,
): CartEntry[] {
  if (!id) throw new StoregraphError('BAD_USER_INPUT', 'The entry is missing: give its entryId.');
  const entry = entries.find((it) => it.id === id);
  if (!entry) throw new StoregraphError('NOT_FOUND', 'That entry is no longer there.');
  if (input.quantity === 0) return entries.filter((other) => other !== entry);

  return entries.with(entries.indexOf(entry), {
    ...entry,
    quantity: checkedQuantity(input.quantity ?? entry.quantity),
    attributes: input.customAttrs ? parseAttributes(input.customAttrs) : entry.attributes,
  });
}

export function removeEntry(entries: readonly CartEntry[], id: string | null | undefined): CartEntry[] {
  return updateEntry(entries, id, { quantity: 0 });
}

/** Joins two lists, and never fails: what passes a limit is cut, starting with the end of the second. */
export function mergeEntries(first: readonly CartEntry[], second: readonly CartEntry[]): CartEntry[] {
  const merged = [...first];
  for (const entry of second) {
    const existing = merged.find((other) => isSameEntry(other, entry));
    if (!existing) merged.push(copyOf(entry));
    else
      merged[merged.indexOf(existing)] = {
        ...existing,
        quantity: Math.min(existing.quantity + entry.quantity, MAX_QUANTITY),
      };
  }
  return merged.slice(0, MAX_ENTRIES);
}
