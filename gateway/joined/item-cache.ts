import { parse } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Caller } from '../../shared/auth/caller.js';
import { lruBounds } from '../../shared/config/cache-size.js';
import type { Configuration } from '../../shared/config/configuration.js';
import { type Budget, type Size, sizeOf } from '../../shared/graphql/budget.js';
import { compiled, type Run } from '../../shared/graphql/runners.js';
import { shortKey } from '../../shared/short-key.js';
import { encode } from '../http/chunked-body.js';
import type { Variables } from '../operations/normalize.js';
import { ITEMS_FIELD, type JoinedSchema } from './joined-schema.js';
import type { ItemSelection } from './split-at-items.js';

/** An item's part of an answer, as UTF-8 JSON. */
export interface ItemBytes extends Size {
  readonly bytes: Buffer;
}

/** One place in an answer where an item goes. */
export interface ItemSlot {
  readonly selection: ItemSelection;
  readonly source: object;
  item?: ItemBytes;
}

export interface Execution {
  readonly caller: Caller;
  readonly variables: Variables;
  readonly budget: Budget;
}

/** Between two batches, other requests can get a turn. */
const BATCH_SIZE = 25;

/** The Buffer object, the entry and the LRU's bookkeeping. */
const ENTRY_OVERHEAD_BYTES = 400;

/** A variable can be a megabyte long, so it is read once for an execution, and not for each item. */
const variableKeys = new WeakMap<Variables, Map<string, string>>();

function variableKey(variables: Variables, name: string): string {
  const keys = variableKeys.get(variables) ?? new Map<string, string>();
  // In a list, so that a variable that is not given differs from null.
  const key = keys.get(name) ?? shortKey(name in variables ? [variables[name]] : []);
  variableKeys.set(variables, keys.set(name, key));
  return key;
}

/**
 * Keeps each item's answer as bytes, so that a page is a search and a concatenation. Nothing is invalidated by
 * item: a key names all that shapes the answer, so after a change the old entry is never asked for again.
 */
export class ItemCache {
  readonly #joined: JoinedSchema;
  readonly #config: Configuration;
  readonly #entries: LRUCache<string, ItemBytes>;
  readonly #compiled = new LRUCache<string, Run>({ max: 200, maxSize: 300_000 });
  #configRevision: number | undefined;

  constructor(joined: JoinedSchema, config: Configuration, megabytes: number) {
    this.#joined = joined;
    this.#config = config;
    this.#entries = new LRUCache({
      ...lruBounds(megabytes, 1 / 16),
      sizeCalculation: ({ bytes }, key) => bytes.length + key.length + ENTRY_OVERHEAD_BYTES,
    });
  }

  /** Gives each slot its item. Resolves to false when an item has errors, or the budget is spent. */
  async fill(slots: readonly ItemSlot[], execution: Execution): Promise<boolean> {
    const { budget } = execution;
    const missing = new Map<ItemSelection, ItemSlot[]>();
    for (const slot of slots) {
      const key = this.#keyOf(slot, execution);
      slot.item = key === undefined ? undefined : this.#entries.get(key);
      if (slot.item) budget.receiveSize(slot.item);
      else if (!missing.get(slot.selection)?.push(slot)) missing.set(slot.selection, [slot]);
      if (budget.refusal) return false;
    }

    for (const [selection, unfilled] of missing) {
      for (let at = 0; at < unfilled.length; at += BATCH_SIZE) {
        if (budget.mustYield) await budget.yield().then(() => budget.stopIfClientLeft());
        if (!(await this.#execute(selection, unfilled.slice(at, at + BATCH_SIZE), execution))) return false;
      }
    }
    return true;
  }

  async #execute(
    selection: ItemSelection,
    slots: readonly ItemSlot[],
    execution: Execution,
  ): Promise<boolean> {
    const { caller, variables, budget } = execution;
    if (budget.refusal) return false;
    const keys = slots.map((slot) => this.#keyOf(slot, execution));
    const running = this.#runOf(selection)(
      caller,
      variables,
      slots.map(({ source }) => source),
    );
    const { data, errors } = await running;
    const answers = data?.[ITEMS_FIELD];
    if (errors || budget.refusal || !Array.isArray(answers)) return false;

    for (const [index, slot] of slots.entries()) {
      const size = sizeOf(answers[index]);
      if (!budget.receiveSize(size)) return false;
      slot.item = { bytes: encode(JSON.stringify(answers[index])), ...size };
      // The data may have changed while the resolvers were waiting for their turn.
      const key = keys[index];
      if (key !== undefined && key === this.#keyOf(slot, execution)) this.#entries.set(key, slot.item);
    }
    return true;
  }

  /** From the selection's own text, since the nodes of the client's document would keep all of that alive. */
  #runOf({ digest, text }: ItemSelection): Run {
    const run =
      this.#compiled.get(digest) ?? compiled(this.#joined.schema, parse(text, { noLocation: true }));
    this.#compiled.set(digest, run, { size: text.length });
    return run;
  }

  /** Undefined for an item that must not be kept. */
  #keyOf({ selection, source }: ItemSlot, { caller, variables }: Execution): string | undefined {
    const { revision } = this.#config;
    if (revision === undefined) return undefined;
    if (revision !== this.#configRevision) this.#entries.clear();
    this.#configRevision = revision;

    let key = `${revision} ${selection.digest}`;
    for (const name of selection.variableNames) key += `\n${variableKey(variables, name)}`;
    for (const { itemVersion } of selection.services) {
      const version = itemVersion?.(source, caller, selection.fieldNames);
      if (version === undefined) return undefined;
      key += `\n${version}`;
    }
    return key;
  }
}
