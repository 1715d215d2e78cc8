import type { Configuration } from '../../../shared/config/configuration.js';
import { AttributeRules } from '../../../shared/search/attribute-rules.js';
import { optionNames, presentAttributes, returnedAttributes } from '../catalog/presentation/attributes.js';
import { presentImages } from '../catalog/presentation/images.js';
import type { Product, ProductVariant } from '../catalog/product.js';
import { PRODUCT_CONVENTIONS } from '../catalog/product-document.js';
import { productSearchSettings } from '../catalog/settings.js';

export interface LineOption {
  readonly name: string;
  readonly value: string;
}

/** What it takes to pick and pack a line. Orders from the first release have none of it. */
export interface LineDetails {
  readonly sku?: string;
  /** What the shopper picked the variant by, such as its colour and size. */
  readonly options?: readonly LineOption[];
  readonly imageUrl?: string;
}

/** Options and picture are those that the product's page shows, so a private attribute reaches no mail. */
export function lineDetails(config: Configuration, product: Product, variant: ProductVariant): LineDetails {
  const rules = new AttributeRules(PRODUCT_CONVENTIONS, config.get(productSearchSettings));
  const own = returnedAttributes(variant.attributes, rules);
  const inherited = returnedAttributes(product.attributes, rules);
  const options = presentAttributes({ ...inherited, ...own }, optionNames(product, rules));
  return {
    sku: String(variant.attributes.sku ?? variant.variantId ?? product.attributes.sku ?? product.id),
    options: options.map(({ name, values }) => ({ name, value: values?.join(', ') ?? '' })),
    imageUrl: presentImages(own, inherited)?.thumbnail?.link?.href ?? undefined,
  };
}
