import { type Attributes, own } from '../../../shared/feeds/record.js';
import { scalarsOf } from '../../../shared/search/document.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { returnedAttributes } from '../catalog/presentation/attributes.js';
import type { ProductVariant } from '../catalog/product.js';
import { productFacts } from '../catalog/product-document.js';
import type { ProductHit } from '../search/search-products.js';

/** Discovery's names for a variant's own values of the reserved attributes. */
const SKU_VALUES = ['color', 'color_group', 'size'];
const SKU_IMAGES = ['thumb_image', 'swatch_image', 'large_image'];
/** These are returned under other names, or not at all. */
const FEED_ONLY = ['availability', 'original_price'];
const PRODUCT_ONLY = [...FEED_ONLY, ...SKU_VALUES, ...SKU_IMAGES, 'price', 'sale_price'];

type Doc = Record<string, unknown>;

function pick(doc: Doc, fields: readonly string[]): Doc {
  const names = fields.includes('*') ? Object.keys(doc) : fields;
  return Object.fromEntries(
    names.map((name) => [name, own(doc, name)]).filter(([, value]) => value !== undefined),
  );
}

const without = (attributes: Attributes, names: readonly string[]): Doc =>
  Object.fromEntries(Object.entries(attributes).filter(([name]) => !names.includes(name)));

function variantDoc(variant: ProductVariant, product: Attributes, catalogView: CatalogView): Doc {
  const attributes = catalogView.withLink(returnedAttributes(variant.attributes, catalogView.target.rules));
  const inherited = (name: string) => attributes[name] ?? product[name];
  return {
    ...without(attributes, PRODUCT_ONLY),
    ...Object.fromEntries(SKU_VALUES.map((name) => [`sku_${name}`, inherited(name)])),
    ...Object.fromEntries(
      SKU_IMAGES.map((name) => [`sku_${name}s`, inherited(name) && scalarsOf(inherited(name))]),
    ),
    skuid: variant.variantId,
    sku_price: variant.listPrice,
    sku_sale_price: variant.purchasePrice,
  };
}

/** A product with the fields that `fl` names. It has `variants` when any of those is a variant's. */
export function productDoc(hit: ProductHit, fields: readonly string[], catalogView: CatalogView): Doc {
  const { product, score } = hit;
  const attributes = catalogView.withLink(
    returnedAttributes({ ...product.attributes, ...productFacts(product) }, catalogView.target.rules),
  );
  const doc = {
    ...without(attributes, FEED_ONLY),
    pid: product.id,
    price: product.listPrice,
    sale_price: product.purchasePrice,
    price_range: product.priceRange,
    sale_price_range: product.salePriceRange,
    score,
  };
  const variants = hit
    .variants()
    .filter(({ variantId }) => variantId !== undefined)
    .map((variant) => pick(variantDoc(variant, attributes, catalogView), fields));
  const hasVariants = variants.some((variant) => Object.keys(variant).length > 0);
  return { ...pick(doc, ['pid', ...fields]), variants: hasVariants ? variants : undefined };
}
