/**
 * `{ ...base, ...added }`, for code that runs for each request or item. On Node 20, a literal that starts with a spread
 * and then adds a key makes a new hidden class each time. That takes ten times as long, and slows all that reads it.
 * Naming the prototype, which changes nothing, keeps this literal from starting with one. The result's type is
 * narrower than a spread's where `added` overrides a key with a wider type.
 */
export function merged<Base extends object, Added extends object>(base: Base, added: Added): Base & Added {
  return { __proto__: Object.prototype, ...base, ...added };
}
