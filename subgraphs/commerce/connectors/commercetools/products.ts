import { z } from 'zod';
import type { Scope } from '../../../../shared/channels/scope.js';
import { halvesOf, isMissing } from '../../catalog/item-reference.js';
import { price } from './amounts.js';
import { literal, type Project } from './project.js';
import { localizedText, reference, translate } from './values.js';

const attributes = z.array(z.object({ name: z.string(), value: z.unknown() })).default([]);
const stock = z
  .object({ isOnStock: z.boolean(), availableQuantity: z.number(), restockableInDays: z.number() })
  .partial();

export const variantShape = z.object({
  id: z.number(),
  sku: z.string().optional(),
  /** The one that the backend selected for the currency and country asked for. */
  price: price.optional(),
  attributes,
  images: z
    .array(z.object({ url: z.string(), dimensions: z.object({ w: z.number(), h: z.number() }) }))
    .default([]),
  availability: stock.extend({ channels: z.record(z.string(), stock).default({}) }).optional(),
});

const productShape = z.object({
  id: z.string(),
  key: z.string().optional(),
  name: localizedText,
  description: localizedText.optional(),
  slug: localizedText.optional(),
  categories: z.array(reference).default([]),
  attributes,
  masterVariant: variantShape,
  variants: z.array(variantShape).default([]),
});

export type Variant = z.infer<typeof variantShape>;
export type Product = z.infer<typeof productShape>;

export interface Listing {
  readonly product: Product;
  /** The master variant, when the reference named the whole product. */
  readonly variant: Variant;
}

/** A look-up is a URL, which must stay short. */
const PER_REQUEST = { ids: 100, references: 10, languages: 10 };

export const variantsOf = ({ masterVariant, variants }: Product): Variant[] => [masterVariant, ...variants];

export const variantCode = ({ id, sku }: Variant): string => sku ?? String(id);

const isId = (text: string): boolean => z.guid().safeParse(text).success;
const canBeCode = (text: string): boolean => !isMissing(text) && /^\P{Cc}{1,256}$/u.test(text);
const listOf = (texts: readonly string[]): string => `(${texts.map(literal).join(', ')})`;

async function inBatches<T>(all: readonly string[], size: number, load: (batch: string[]) => Promise<T[]>) {
  const distinct = [...new Set(all)];
  const starts = Array.from({ length: Math.ceil(distinct.length / size) }, (_, index) => index * size);
  return (await Promise.all(starts.map((start) => load(distinct.slice(start, start + size))))).flat();
}

function productsWhere(project: Project, { currency }: Scope, where: string): Promise<Product[]> {
  const query = { where, priceCurrency: currency, priceCountry: project.settings.country };
  return project.all(productShape, '/product-projections', { query });
}

/** In the order of the ids, without those that are not published. */
export async function productsWithIds(
  project: Project,
  scope: Scope,
  ids: readonly string[],
): Promise<Product[]> {
  const load = (batch: string[]) => productsWhere(project, scope, `id in ${listOf(batch)}`);
  const found = await inBatches(ids, PER_REQUEST.ids, load);
  return ids.flatMap((id) => found.find((product) => product.id === id) ?? []);
}

/** The slug is the one that the item shows in this locale, which may be that of another language. */
export async function productWithSlug(
  project: Project,
  scope: Scope,
  slug: string,
  languages: readonly string[],
): Promise<Product | undefined> {
  if (!canBeCode(slug)) return undefined;
  const tests = languages.slice(0, PER_REQUEST.languages).map((it) => `slug(${it} = ${literal(slug)})`);
  const found = await productsWhere(project, scope, tests.join(' or '));
  return found.find((product) => translate(product.slug, scope.locale) === slug);
}

function listingIn(products: readonly Product[], name: string, code: string): Listing | undefined {
  const product = products.find(({ id, key }) => name === id || name === key);
  if (product) {
    const isWhole = isMissing(code) || code === product.id || code === product.key;
    const variant = variantsOf(product).find((it) => variantCode(it) === code);
    return variant || isWhole ? { product, variant: variant ?? product.masterVariant } : undefined;
  }
  if (!isMissing(code) && code !== name) return undefined;
  const listings = products.flatMap((it) => variantsOf(it).map((variant) => ({ product: it, variant })));
  return listings.find(({ variant }) => variant.sku === name);
}

/** Reads `id___code`, where a product goes by its id or key, and a variant by its SKU. One result for each. */
export async function findListings(
  project: Project,
  scope: Scope,
  references: readonly string[],
): Promise<(Listing | undefined)[]> {
  const candidates = references.map((it) =>
    halvesOf(it).map(([id, code]) => (isMissing(id) ? { name: code, code: '' } : { name: id, code })),
  );
  const names = candidates
    .flat()
    .map(({ name }) => name)
    .filter(canBeCode);
  const products = await inBatches(names, PER_REQUEST.references, (batch) => {
    const [codes, ids] = [listOf(batch), batch.filter(isId)];
    const tests = [`key in ${codes}`, `masterVariant(sku in ${codes})`, `variants(sku in ${codes})`];
    return productsWhere(
      project,
      scope,
      [...tests, ...(ids.length > 0 ? [`id in ${listOf(ids)}`] : [])].join(' or '),
    );
  });
  return candidates.map((ways) =>
    ways.map(({ name, code }) => listingIn(products, name, code)).find(Boolean),
  );
}
