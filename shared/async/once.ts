/** Puts off a computation until it is needed, and keeps its result. A compiled query reads a getter several times. */
export function once<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => {
    known ??= { value: compute() };
    return known.value;
  };
}
