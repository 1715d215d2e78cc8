import { scopeKey } from '../../../../shared/channels/scope.js';
import { type Attributes, own } from '../../../../shared/feeds/record.js';
import { merged } from '../../../../shared/merged.js';
import { shortKey } from '../../../../shared/short-key.js';
import type { Item, ItemVariant, QueryHintInput } from '../../generated/graph.js';
import type { CatalogView } from '../catalog-view.js';
import type { Product, ProductVariant } from '../product.js';
import { currencyOf, defaultVariant } from '../product.js';
import { productFacts, productSlug, variantFacts } from '../product-document.js';
import { versionOf } from '../product-index.js';
import { serialOf } from '../serial.js';
import {
  askedNames,
  customAttributeNames,
  optionNames,
  presentAttributes,
  returnedAttributes,
} from './attributes.js';
import { presentCategory } from './category.js';
import { gatheredFields, productFields, variantFields } from './discovery-names.js';
import { presentImages } from './images.js';
import { presentPrice } from './price.js';

type Built<Fields> = { -readonly [Name in keyof Fields]?: Fields[Name] };
type Hint = QueryHintInput | null | undefined;

/** GraphQL's Int has 32 bits. */
const MAX_QUANTITY = 2 ** 31 - 1;

const textOf = (value: unknown): string | null => (value === undefined ? null : String(value));

/** A hint can name attributes to show in place of the prices. Search, carts and orders take no notice. */
function hintedAmount(attributes: Attributes, field: string | null | undefined): number | undefined {
  const value = field ? own(attributes, field) : undefined;
  const amount = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  return typeof amount === 'number' && Number.isFinite(amount) ? amount : undefined;
}

// The fields are lazy getters, and those that build something memoize it: a compiled query reads each several times.

class PresentedVariant implements ItemVariant {
  readonly __typename = 'ItemVariant';
  readonly #item: PresentedItem;
  readonly #variant: ProductVariant;
  readonly #own: Attributes;
  readonly #built: Built<ItemVariant> = {};

  constructor(item: PresentedItem, variant: ProductVariant) {
    this.#item = item;
    this.#variant = variant;
    this.#own = returnedAttributes(variant.attributes, item.catalogView.target.rules);
  }

  get itemId() {
    const { id } = this.#item.product;
    return { id, code: this.#variant.variantId ?? id };
  }

  get displayName() {
    return this.#item.shownName(this.#variant);
  }

  get description() {
    return textOf(this.#own.description) ?? this.#item.description;
  }

  get imageSet() {
    this.#built.imageSet ??= presentImages(this.#own, this.#item.attributes);
    return this.#built.imageSet;
  }

  get listPrice() {
    this.#built.listPrice ??= this.#price(
      this.#item.hint?.customVariantListPriceField,
      this.#variant.listPrice,
    );
    return this.#built.listPrice;
  }

  get purchasePrice() {
    this.#built.purchasePrice ??= this.#price(
      this.#item.hint?.customVariantPurchasePriceField,
      this.#variant.purchasePrice,
    );
    return this.#built.purchasePrice;
  }

  get master() {
    return this.#variant === defaultVariant(this.#item.product);
  }

  get varAttrs() {
    this.#built.varAttrs ??= presentAttributes(this.#inherited, this.#item.optionNames);
    return this.#built.varAttrs;
  }

  get customAttrs() {
    if (this.#built.customAttrs) return this.#built.customAttrs;
    const { catalogView, hint } = this.#item;
    const derived = returnedAttributes(variantFacts(this.#variant), catalogView.target.rules);
    const asked = askedNames(hint?.customVariantAttrFields, catalogView.settings.customVariantAttrFields);
    const attributes = merged(this.#inherited, derived);
    this.#built.customAttrs = presentAttributes(
      catalogView.withLink(asked ? merged(variantFields(this.#variant, attributes), attributes) : attributes),
      asked ?? customAttributeNames(this.#own),
    );
    return this.#built.customAttrs;
  }

  get mainItem() {
    if (this.#built.mainItem) return this.#built.mainItem;
    const { itemId, displayName, slug } = this.#item;
    this.#built.mainItem = { itemId, displayName, slug };
    return this.#built.mainItem;
  }

  get availability() {
    if (this.#built.availability) return this.#built.availability;
    const { catalogView } = this.#item;
    const { unitsLeft: units, inStock } = this.#variant;
    const isShown = units !== undefined && catalogView.target.rules.isReturned('inventory');
    const stock = { inStock, availableQuantity: isShown ? Math.min(units, MAX_QUANTITY) : null };
    this.#built.availability = { channels: [{ channelId: catalogView.scope.channel, ...stock }], ...stock };
    return this.#built.availability;
  }

  get viewId() {
    return this.#item.viewId;
  }

  get allAttrs() {
    const attributes = this.#inherited;
    return presentAttributes(attributes, Object.keys(attributes));
  }

  /** With the private ones. */
  get storedAttributes(): Attributes {
    return merged(this.#item.storedAttributes, this.#variant.attributes);
  }

  get #inherited(): Attributes {
    return merged(this.#item.attributes, this.#own);
  }

  #price(field: string | null | undefined, amount: number) {
    return this.#item.price((field ? hintedAmount(this.#inherited, field) : undefined) ?? amount);
  }
}

class PresentedItem implements Item {
  readonly __typename = 'Item';
  readonly catalogView: CatalogView;
  readonly product: Product;
  readonly hint: Hint;
  #attributes: Attributes | undefined;
  #orderedVariants: readonly ProductVariant[] | undefined;
  readonly #variants: () => readonly ProductVariant[];
  #optionNames: string[] | undefined;
  readonly #built: Built<Item> = {};

  constructor(
    catalogView: CatalogView,
    product: Product,
    hint: Hint,
    variants: () => readonly ProductVariant[],
  ) {
    this.catalogView = catalogView;
    this.product = product;
    this.hint = hint;
    this.#variants = variants;
  }

  /** Only those that may be returned. */
  get attributes(): Attributes {
    this.#attributes ??= returnedAttributes(this.product.attributes, this.catalogView.target.rules);
    return this.#attributes;
  }

  /** With the private ones. */
  get storedAttributes(): Attributes {
    return this.product.attributes;
  }

  get orderedVariants(): readonly ProductVariant[] {
    this.#orderedVariants ??= this.#variants();
    return this.#orderedVariants;
  }

  get itemId() {
    return { id: this.product.id, code: this.product.id };
  }

  get viewId() {
    return this.catalogView.scope.view;
  }

  get displayName() {
    return this.shownName(this.product);
  }

  get description() {
    return textOf(this.attributes.description);
  }

  /** As the feed gives it. The field's resolver makes the link. */
  get url() {
    return textOf(this.attributes.url);
  }

  get slug() {
    return productSlug(this.product);
  }

  get imageSet() {
    if (this.#built.imageSet) return this.#built.imageSet;
    const fallback = defaultVariant(this.product)?.attributes ?? {};
    this.#built.imageSet = presentImages(
      this.attributes,
      returnedAttributes(fallback, this.catalogView.target.rules),
    );
    return this.#built.imageSet;
  }

  get listPrice() {
    this.#built.listPrice ??= this.price(this.product.listPrice);
    return this.#built.listPrice;
  }

  get purchasePrice() {
    this.#built.purchasePrice ??= this.price(this.product.purchasePrice);
    return this.#built.purchasePrice;
  }

  get priceRange() {
    return this.product.priceRange;
  }

  get salePriceRange() {
    return this.product.salePriceRange;
  }

  get customAttrs() {
    if (this.#built.customAttrs) return this.#built.customAttrs;
    const { catalogView, product } = this;
    const { rules } = catalogView.target;
    const asked = askedNames(this.hint?.customAttrFields, catalogView.settings.customAttrFields);
    const standIns =
      asked &&
      returnedAttributes(merged(gatheredFields(product, asked, rules), productFields(product)), rules);
    const derived = returnedAttributes(productFacts(product), rules);
    this.#built.customAttrs = presentAttributes(
      catalogView.withLink(merged(standIns ? merged(standIns, this.attributes) : this.attributes, derived)),
      asked ?? customAttributeNames(this.attributes),
    );
    return this.#built.customAttrs;
  }

  get allAttrs() {
    this.#built.allAttrs ??= presentAttributes(this.attributes, Object.keys(this.attributes));
    return this.#built.allAttrs;
  }

  get optionNames(): string[] {
    this.#optionNames ??= optionNames(this.product, this.catalogView.target.rules);
    return this.#optionNames;
  }

  get varAttrTypes() {
    return this.optionNames.map((name) => ({ name }));
  }

  get variants() {
    if (this.#built.variants) return this.#built.variants;
    const variants = this.orderedVariants.filter(({ variantId }) => variantId !== undefined);
    this.#built.variants = variants.map((variant) => new PresentedVariant(this, variant));
    return this.#built.variants;
  }

  /** As the view's tree has them, since the client keeps one copy of each category. */
  get categories() {
    if (this.#built.categories) return this.#built.categories;
    const ids = new Set(this.product.categoryPaths.map((path) => path.at(-1)?.id ?? ''));
    this.#built.categories = [...ids]
      .flatMap((id) => this.catalogView.categories.get(id) ?? [])
      .map(({ path }) => presentCategory(path));
    return this.#built.categories;
  }

  shownName({ name }: Product | ProductVariant): string | null {
    return name !== undefined && this.catalogView.target.rules.isReturned('title') ? name : null;
  }

  price(amount: number) {
    return presentPrice(amount, currencyOf(this.product, this.catalogView.scope), this.catalogView.scope);
  }
}

/** `variants` puts the variants in another order than the feed's. */
export function presentItem(
  catalogView: CatalogView,
  product: Product,
  hint?: Hint,
  variants: () => readonly ProductVariant[] = () => product.variants,
): Item & { readonly __typename: 'Item' } {
  return new PresentedItem(catalogView, product, hint, variants);
}

export function presentVariant(
  catalogView: CatalogView,
  product: Product,
  variant: ProductVariant,
  hint?: Hint,
): ItemVariant & { readonly __typename: 'ItemVariant' } {
  return new PresentedVariant(new PresentedItem(catalogView, product, hint, () => product.variants), variant);
}

/** What `allAttrs` answers: those that may be returned, and any of `named` that may not. */
export function attributesWith(item: Item | ItemVariant, named: readonly string[]): Item['allAttrs'] {
  if (!(item instanceof PresentedItem || item instanceof PresentedVariant))
    return item.allAttrs ?? item.customAttrs;
  const returned = item.allAttrs ?? [];
  const withheld = named.filter((name) => !returned.some((it) => it?.name === name));
  return [...returned, ...presentAttributes(item.storedAttributes, withheld)];
}

const hintKeys = new WeakMap<QueryHintInput, string>();

/** The parts of a hint that change how an item is shown. The items of a page share one hint. */
function hintKey(hint: Hint): string {
  if (!hint) return '';
  let key = hintKeys.get(hint);
  if (key === undefined) {
    const {
      customAttrFields,
      customVariantAttrFields,
      customVariantListPriceField,
      customVariantPurchasePriceField,
    } = hint;
    const parts = [
      customAttrFields,
      customVariantAttrFields,
      customVariantListPriceField,
      customVariantPurchasePriceField,
    ];
    key = parts.some(Boolean) ? shortKey(parts) : '';
    hintKeys.set(hint, key);
  }
  return key;
}

/** See `SchemaService.itemVersion`. Whatever a getter above comes to read must be named here. */
export function itemVersion(item: object, fieldNames: ReadonlySet<string>): string | undefined {
  if (!(item instanceof PresentedItem)) return undefined;
  const { catalogView, product, hint } = item;
  const ofProduct = versionOf(product);
  if (ofProduct === undefined) return undefined;

  let version = `${scopeKey(catalogView.scope)} ${ofProduct}\n${hintKey(hint)}`;
  if (fieldNames.has('variants') && item.orderedVariants !== product.variants) {
    const order = item.orderedVariants.map((variant) => product.variants.indexOf(variant));
    if (order.some((from, to) => from !== to)) version += `\n${order.join()}`;
  }
  // A change to another product can rename or move a category, and that makes a new tree.
  if (fieldNames.has('categories')) version += `\n${serialOf(catalogView.categories)}`;
  return version;
}
