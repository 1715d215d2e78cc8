import { describeValue, FeedError } from '../errors.js';
import type { MergeRules } from '../patch/merge.js';
import { type CatalogRecord, type Dictionary, own, type VariantRecord } from '../record.js';
import type { DraftGeneration } from '../storage/draft.js';

/** A product, or one of its variants. */
export interface Place {
  readonly id: string;
  readonly variantId?: string;
}

function note(index: Map<string, Place[]>, key: unknown, place: Place): void {
  if (key === undefined) return;
  const known = index.get(String(key));
  if (known) known.push(place);
  else index.set(String(key), [place]);
}

function variantWith(variants: Dictionary<VariantRecord>, options: readonly string[]): string {
  const [found, another] = Object.entries(variants).filter(([, { attributes = {} }]) => {
    const values = Object.values(attributes);
    return options.every((option) => values.includes(option));
  });
  if (found && !another) return found[0];
  const which = describeValue(options.join(', '));
  throw found
    ? new FeedError('AMBIGUOUS_VALUE', `Several variants have the options ${which}. Name one by its SKU.`)
    : new FeedError('MISSING_PARENT', `No variant of this product has the options ${which}. Add it first.`);
}

function variantWithin(
  record: CatalogRecord,
  id: string,
  { variant, sku, options = [] }: NonNullable<MergeRules['lookUp']>,
): string | undefined {
  if (variant !== undefined) {
    if (own(record.variants, variant)) return variant;
    throw new FeedError(
      'MISSING_PARENT',
      `There is no variant ${describeValue(variant)} to change. Add it first.`,
    );
  }
  if (sku === undefined && options.length > 0 && record.variants)
    return variantWith(record.variants, options);
  if (sku === undefined || sku === id || sku === record.attributes?.sku || !record.variants) return undefined;
  const found = Object.entries(record.variants).find(
    ([key, { attributes }]) => key === sku || attributes?.sku === sku,
  );
  if (found) return found[0];
  throw new FeedError(
    'MISSING_PARENT',
    `No variant of this product has the SKU ${describeValue(sku)}. Add it first.`,
  );
}

/** Finds what a row of a price or stock list is about. The catalog is read once, and only if an id is no product's. */
export class VariantFinder {
  readonly #draft: DraftGeneration;
  readonly #byVariantId = new Map<string, Place[]>();
  readonly #bySku = new Map<string, Place[]>();
  #isLoaded = false;

  constructor(draft: DraftGeneration) {
    this.#draft = draft;
  }

  /** `product` is the one with the row's id, if any. A SKU that several things share gives them all. */
  async find(
    id: string,
    product: CatalogRecord | undefined,
    lookUp: NonNullable<MergeRules['lookUp']>,
  ): Promise<Place[]> {
    if (product) return [{ id, variantId: variantWithin(product, id, lookUp) }];
    if (!this.#isLoaded) await this.#load();
    const bySku = this.#bySku.get(lookUp.sku ?? id);
    if (bySku && lookUp.sku !== undefined) return bySku;
    const byId = this.#byVariantId.get(lookUp.variant ?? lookUp.sku ?? id) ?? this.#byVariantId.get(id);
    if (!byId || byId.length === 1) return byId ?? bySku ?? [];
    const fix = 'Name the product in an id column, and the variant in variant_id.';
    throw new FeedError(
      'AMBIGUOUS_VALUE',
      `${byId.length} products have a variant ${describeValue(id)}. ${fix}`,
    );
  }

  async #load(): Promise<void> {
    for await (const [id, { attributes, variants }] of this.#draft.all()) {
      note(this.#bySku, attributes?.sku, { id });
      for (const [variantId, variant] of Object.entries(variants ?? {})) {
        note(this.#byVariantId, variantId, { id, variantId });
        if (variant.attributes?.sku !== attributes?.sku)
          note(this.#bySku, variant.attributes?.sku, { id, variantId });
      }
    }
    this.#isLoaded = true;
  }
}
