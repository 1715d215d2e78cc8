import type { Budget } from '../../shared/graphql/budget.js';
import { ChunkedBody, encode } from '../http/chunked-body.js';
import type { ItemSlot } from './item-cache.js';
import { ITEM_SOURCE_FIELD } from './joined-schema.js';
import type { ItemPaths } from './split-at-items.js';

/** Writes the JSON of an answer whose items are still to come, as text with a slot for each. */
export class JsonWriter {
  readonly slots: ItemSlot[] = [];
  readonly #budget: Budget;
  /** The text before each slot. */
  readonly #texts: string[] = [];
  #text = '';

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  append(json: string): void {
    this.#text += json;
  }

  write(data: unknown, paths: ItemPaths | undefined): void {
    if (!paths || typeof data !== 'object' || data === null) {
      if (this.#budget.receive(data)) this.#text += JSON.stringify(data);
    } else if (Array.isArray(data)) {
      this.#budget.receiveSize({ values: data.length, textLength: 0 });
      this.#text += '[';
      for (const [index, entry] of data.entries()) {
        if (index > 0) this.#text += ',';
        this.write(entry, paths);
      }
      this.#text += ']';
    } else if (paths instanceof Map) {
      this.#writeObject(data, paths);
    } else {
      this.slots.push({ selection: paths, source: Reflect.get(data, ITEM_SOURCE_FIELD) });
      this.#texts.push(this.#text);
      this.#text = '';
    }
  }

  /** Once every slot has its item. */
  toBody(): ChunkedBody {
    const around = encode(this.#texts.join('') + this.#text);
    const chunks: Buffer[] = [];
    let at = 0;
    for (const [index, text] of this.#texts.entries()) {
      const item = this.slots[index]?.item;
      if (!item) throw new Error('An answer was finished before its items.');
      const end = at + Buffer.byteLength(text);
      chunks.push(around.subarray(at, end), item.bytes);
      at = end;
    }
    return new ChunkedBody([...chunks, around.subarray(at)]);
  }

  /** A response key is a GraphQL name, which needs no escaping. */
  #writeObject(object: object, paths: Map<string, ItemPaths>): void {
    let separator = '{';
    for (const [key, value] of Object.entries(object)) {
      this.#budget.receiveSize({ values: 1, textLength: key.length });
      this.#text += `${separator}"${key}":`;
      this.write(value, paths.get(key));
      separator = ',';
    }
    this.#text += '}';
  }
}
