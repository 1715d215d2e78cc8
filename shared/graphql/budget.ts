import { setImmediate as nextTurn } from 'node:timers/promises';
import { StoregraphError } from '../errors.js';
import { isObject } from '../is-object.js';

export interface BudgetLimits {
  readonly cost: number;
  readonly values: number;
  readonly entities: number;
  readonly joins: number;
  readonly textLength: number;
}

export interface Size {
  /** Fields and list entries. */
  values: number;
  /** The characters of strings and of field names. */
  textLength: number;
}

/** How long one operation may keep the event loop before other requests get a turn. */
const TIME_SLICE_MS = 40;

/** Adds the size of JSON data to `size`. It gives up past `mostValues`, since shared objects can multiply. */
function addSize(size: Size, data: unknown, mostValues: number): void {
  if (size.values > mostValues) return;
  if (typeof data === 'string') {
    size.textLength += data.length;
  } else if (Array.isArray(data)) {
    size.values += data.length;
    for (const entry of data) addSize(size, entry, mostValues);
  } else if (isObject(data)) {
    for (const key in data) {
      size.values += 1;
      size.textLength += key.length;
      addSize(size, data[key], mostValues);
    }
  }
}

export function sizeOf(data: unknown): Size {
  const size = { values: 0, textLength: 0 };
  addSize(size, data, Number.POSITIVE_INFINITY);
  return size;
}

/**
 * What one operation may still use while it runs. Values are counted twice, each against the whole limit: when
 * this process is about to make them, which saves the memory, and when a subgraph's answer is in, which covers
 * other processes and the length of texts.
 */
export class Budget {
  readonly #limits: BudgetLimits;
  readonly #valuesLimit: 'cost' | 'values';
  readonly #client: { readonly signal?: AbortSignal };
  #received: Size = { values: 0, textLength: 0 };
  #reserved = 0;
  #entities = 0;
  #sliceEnd: number | undefined;
  #refusal: StoregraphError | undefined;

  constructor(limits: BudgetLimits, client: { readonly signal?: AbortSignal }) {
    this.#limits = limits;
    this.#valuesLimit = limits.cost < limits.values ? 'cost' : 'values';
    this.#client = client;
  }

  /** Why the operation was stopped, if it was. Whatever it has made by then is thrown away. */
  get refusal(): StoregraphError | undefined {
    return this.#refusal;
  }

  stop(reason: StoregraphError): void {
    this.#refusal ??= reason;
  }

  /** Forgets what was counted, for an operation that throws away its result and runs again. */
  startOver(): void {
    this.#received = { values: 0, textLength: 0 };
    this.#reserved = 0;
    this.#entities = 0;
  }

  /** Counts values that are about to be made, and says whether they may be. */
  reserve(values: number): boolean {
    this.#reserved += values;
    if (this.#reserved > this.#limits[this.#valuesLimit]) this.#exceed(this.#valuesLimit, 'values');
    return !this.#refusal;
  }

  /** Counts entities that are about to be listed or joined. Each costs a look-up, however little is selected. */
  reserveEntities(count: number): boolean {
    this.#entities += count;
    if (this.#entities > this.#limits.entities) this.#exceed('entities', 'entities');
    return !this.#refusal;
  }

  /** Counts the steps from one subgraph to another that are about to be planned. */
  reserveJoins(count: number): void {
    const { joins } = this.#limits;
    if (count > joins)
      this.stop(
        new StoregraphError('LIMIT_EXCEEDED', `limits.joins is ${joins}, and the operation has ${count}.`),
      );
  }

  /** Counts data that is made already, and says whether it may be passed on. */
  receive(data: unknown): boolean {
    addSize(this.#received, data, this.#limits[this.#valuesLimit]);
    return this.#checkReceived();
  }

  /** The same for data whose size is known. */
  receiveSize({ values, textLength }: Size): boolean {
    this.#received.values += values;
    this.#received.textLength += textLength;
    return this.#checkReceived();
  }

  #checkReceived(): boolean {
    if (this.#received.values > this.#limits[this.#valuesLimit]) this.#exceed(this.#valuesLimit, 'values');
    if (this.#received.textLength > this.#limits.textLength) this.#exceed('textLength', 'characters');
    return !this.#refusal;
  }

  /** Whether the operation has had its time slice since the event loop last turned. */
  get mustYield(): boolean {
    if (this.#sliceEnd !== undefined) return performance.now() > this.#sliceEnd;
    this.#sliceEnd = performance.now() + TIME_SLICE_MS;
    setImmediate(() => {
      this.#sliceEnd = undefined;
    });
    return false;
  }

  /**
   * Cooperative scheduling: waits for a later time slice. Each waiter wakes in a callback of its own, so the
   * work of one is over, and on the clock, before the next looks at it.
   */
  async yield(): Promise<void> {
    do await nextTurn();
    while (!this.#refusal && this.mustYield);
  }

  /** For a query, which unlike a mutation is of no use once its client has left. */
  stopIfClientLeft(): void {
    if (this.#client.signal?.aborted) this.stop(new StoregraphError('BAD_REQUEST', 'The client has left.'));
  }

  #exceed(limit: keyof BudgetLimits, unit: string): void {
    this.#refusal ??= new StoregraphError(
      'LIMIT_EXCEEDED',
      `limits.${limit} is ${this.#limits[limit]}, and the answer has more ${unit}. Ask for a smaller page or fewer fields.`,
    );
  }
}
