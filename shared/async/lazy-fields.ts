const COMPUTE = Symbol('compute');
const KNOWN = Symbol('known');

type Computations<Lazy> = { readonly [Name in keyof Lazy]: () => Lazy[Name] };

interface Holder<Lazy> {
  readonly [COMPUTE]: Computations<Lazy>;
  readonly [KNOWN]: Partial<Lazy>;
}

/**
 * Returns a function that makes objects whose named fields are computed when first read, so that what a query
 * does not select costs nothing.
 *
 * A getter in an object literal would do the same, but V8 allocates each one in its old space. From there it keeps
 * the whole request alive until the next full collection. These getters are made once, on a shared prototype.
 */
export function lazyFields<const Name extends string>(...names: Name[]) {
  const prototype = {};
  for (const name of names) {
    Object.defineProperty(prototype, name, {
      get(this: Holder<Record<Name, unknown>>) {
        if (!(name in this[KNOWN])) this[KNOWN][name] = this[COMPUTE][name]();
        return this[KNOWN][name];
      },
    });
  }

  return <Eager extends object, Lazy extends Record<Name, unknown>>(
    eager: Eager,
    computations: Computations<Lazy>,
  ): Eager & Readonly<Lazy> => {
    const made = Object.create(prototype);
    made[COMPUTE] = computations;
    made[KNOWN] = {};
    return Object.assign(made, eager);
  };
}
