export type NumberArray = Uint8Array | Uint16Array | Int16Array | Int32Array | Float32Array | Float64Array;
export type ArrayType<Values extends NumberArray> = new (length: number) => Values;

/**
 * Saves a structure to a snapshot, or loads it from one. As in Boost.Serialization, one method serves both directions, so
 * they cannot disagree. Saving returns what it is given, and loading returns what was given at the same point:
 *
 *   serialize(archive: Archive): void {
 *     this.#root = archive.value(this.#root);
 *     this.#children.serialize(archive);
 *   }
 *
 * To add a structure to the index, give it such a method and call it from its owner's. There is no format number to raise.
 * Loading starts from a newly constructed object, and must not read arrays' entries: their checksum comes last.
 */
export interface Archive {
  readonly isLoading: boolean;
  /** Whatever `structuredClone` takes. It is encoded in one turn of the event loop, so large data belongs in arrays. */
  value<Value>(value: Value): Value;
  /**
   * The first `used` entries, in an array of the same capacity. They are saved later and without a copy, so they may
   * change only through `SearchIndex.stage` and `commit`, and never through a query.
   */
  array<Values extends NumberArray>(type: ArrayType<Values>, values: Values, used?: number): Values;
  /** The same for entries that never change, which therefore need no copy when the index does. */
  appendOnly<Values extends NumberArray>(type: ArrayType<Values>, values: Values, used?: number): Values;
}

export interface Serializable {
  serialize(archive: Archive): void;
}

export function serializeAll(archive: Archive, ...parts: readonly Serializable[]): void {
  for (const part of parts) part.serialize(archive);
}
