import { type Attributes, own } from '../../../shared/feeds/record.js';
import { CHOICE_PLURALS } from '../../../shared/search/discovery/facet-counts.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { returnedAttributes } from '../catalog/presentation/attributes.js';
import { gatheredFields, productFields, variantFields } from '../catalog/presentation/discovery-names.js';
import type { ProductVariant } from '../catalog/product.js';
import { productFacts, VARIANT_IMAGES } from '../catalog/product-document.js';
import type { ProductHit } from '../search/search-products.js';

/** These are returned under other names, or not at all. */
const FEED_ONLY = ['availability', 'original_price'];
const PRODUCT_ONLY = [...FEED_ONLY, ...CHOICE_PLURALS.keys(), ...VARIANT_IMAGES, 'price', 'sale_price'];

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
  return { ...without(attributes, PRODUCT_ONLY), ...variantFields(variant, { ...product, ...attributes }) };
}

/** A product with the fields that `fl` names. It has `variants` when any of those is a variant's. */
export function productDoc(hit: ProductHit, fields: readonly string[], catalogView: CatalogView): Doc {
  const { product, score } = hit;
  const attributes = catalogView.withLink(
    returnedAttributes({ ...product.attributes, ...productFacts(product) }, catalogView.target.rules),
  );
  const doc = {
    ...gatheredFields(product, fields, catalogView.target.rules),
    ...without(attributes, FEED_ONLY),
    ...productFields(product),
    score,
  };
  const variants = hit
    .variants()
    .filter(({ variantId }) => variantId !== undefined)
    .map((variant) => pick(variantDoc(variant, attributes, catalogView), fields));
  const hasVariants = variants.some((variant) => Object.keys(variant).length > 0);
  return { ...pick(doc, ['pid', ...fields]), variants: hasVariants ? variants : undefined };
}
