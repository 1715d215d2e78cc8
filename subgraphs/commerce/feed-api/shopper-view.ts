import { defaultScope } from '../../../shared/channels/channels.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { ImportRules } from '../../../shared/feeds/import/catalog-import.js';
import { foldName } from '../../../shared/feeds/names.js';
import type { SampleProduct } from '../../../shared/feeds/report.js';
import { AttributeRules } from '../../../shared/search/attribute-rules.js';
import {
  customAttributeNames,
  presentAttributes,
  returnedAttributes,
} from '../catalog/presentation/attributes.js';
import type { Product } from '../catalog/product.js';
import { PRODUCT_CONVENTIONS } from '../catalog/product-document.js';
import { isVisibleInAnyView, resolveProduct } from '../catalog/resolve-product.js';
import { productSearchSettings } from '../catalog/settings.js';

const MAX_SHOWN = 20;
const MAX_TEXT = 200;

const shortened = (text: string): string => text.slice(0, MAX_TEXT).toWellFormed();

function sampleOf(
  { id, name, currency, attributes, categoryPaths, variants }: Product,
  rules: AttributeRules,
): SampleProduct {
  const cheapest = variants.reduce((best, it) => (it.purchasePrice < best.purchasePrice ? it : best));
  // Variants that inherit their stock draw on one pool.
  const pools = new Map(variants.map(({ stock, unitsLeft }) => [stock?.pool, unitsLeft ?? 0]));
  const shown = returnedAttributes(attributes, rules);
  const [picture] = [attributes.thumb_image ?? attributes.large_image].flat();
  return {
    id,
    title: name === undefined ? null : shortened(name),
    price: cheapest.purchasePrice,
    listPrice: cheapest.listPrice,
    currency: currency ?? null,
    inStock: variants.some(({ inStock }) => inStock),
    stock: pools.has(undefined) ? null : [...pools.values()].reduce((sum, units) => sum + units, 0),
    variants: variants.length,
    categories: categoryPaths
      .slice(0, MAX_SHOWN)
      .map((path) => shortened(path.map((it) => it.name).join(' > '))),
    picture: typeof picture === 'string' ? picture : null,
    attributes: presentAttributes(shown, customAttributeNames(shown).slice(0, MAX_SHOWN)).map((it) => ({
      name: String(it.name),
      value: shortened(it.values?.join(', ') ?? ''),
    })),
  };
}

/** What an import needs to know of the storefront, to tell what shoppers will see. */
export function shopperView(
  config: Configuration,
): Pick<ImportRules, 'isVisible' | 'preview' | 'privacyOf' | 'currency'> {
  const settings = config.get(productSearchSettings);
  const rules = new AttributeRules(PRODUCT_CONVENTIONS, settings);
  const declaredPublic = Object.keys(settings.attributes).filter(
    (name) => settings.attributes[name]?.private === false,
  );
  return {
    currency: defaultScope(config).currency,
    isVisible: isVisibleInAnyView,
    preview(id, record) {
      const [firstView] = Object.keys(record.views ?? {});
      const product = resolveProduct(id, record, undefined) ?? resolveProduct(id, record, firstView);
      return product && sampleOf(product, rules);
    },
    privacyOf: (name) =>
      rules.isPrivate(name) ||
      (declaredPublic.some((it) => foldName(it) === foldName(name)) ? false : undefined),
  };
}
