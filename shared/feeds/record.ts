export type Scalar = string | number | boolean;

export interface Category {
  readonly id: string;
  readonly name: string;
}

/** Root first. */
export type CategoryPath = readonly Category[];

/** Only `category_paths` holds paths. */
export type AttributeValue = Scalar | readonly Scalar[] | readonly CategoryPath[];

/** Keyed by names from a feed, where `__proto__` and `constructor` are ordinary: read it with `own`. */
export type Dictionary<Value> = Readonly<Record<string, Value>>;

export type Attributes = Dictionary<AttributeValue>;

export interface VariantRecord {
  readonly attributes?: Attributes;
}

export interface ViewRecord {
  readonly attributes?: Attributes;
  readonly variants?: Dictionary<VariantRecord & { readonly exclude_from_view?: boolean }>;
}

/** A product or an article as it is stored: the `value` of a feed's `add`, normalized. Articles have no variants. */
export interface CatalogRecord {
  readonly attributes?: Attributes;
  readonly variants?: Dictionary<VariantRecord>;
  readonly views?: Dictionary<ViewRecord>;
  /** Kept by the store, and no part of a feed. Read it through `stockOf`. */
  readonly inventoryStamps?: Dictionary<number>;
}

export type CatalogKind = 'products' | 'articles';

/**
 * A kind as it is stored and as the public writes it, in feed paths, routes, flags and the admin API.
 * Bloomreach's feeds call articles `items`. In code that word is kept for its GraphQL `Item`, a product.
 */
export type ExternalKind = 'products' | 'items';

export const toExternalKind = (kind: CatalogKind): ExternalKind => (kind === 'articles' ? 'items' : kind);
export const fromExternalKind = (kind: ExternalKind): CatalogKind => (kind === 'items' ? 'articles' : kind);

export function own<Value>(dictionary: Dictionary<Value> | undefined, key: string): Value | undefined {
  return dictionary && Object.hasOwn(dictionary, key) ? dictionary[key] : undefined;
}

/** Assigns an own property, which `=` does not do for `__proto__`. */
export function put<Value>(dictionary: Record<string, Value>, key: string, value: NoInfer<Value>): void {
  if (key !== '__proto__') dictionary[key] = value;
  else
    Object.defineProperty(dictionary, key, { value, enumerable: true, writable: true, configurable: true });
}
