import { isObject } from '../../is-object.js';
import { asFeedError, describeValue, FeedError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { slugOf } from '../normalize/categories.js';
import type { Scalar } from '../record.js';
import { incompleteTable, isUpdateList, missingColumns, recognizer } from './layouts/choose-layout.js';
import { plain, updateList } from './layouts/plain.js';
import { shopifyJson } from './layouts/shopify.js';
import type { ReadContext, ReadResult } from './reader.js';
import { assembleProducts } from './rows/assemble.js';
import { Columns } from './rows/columns.js';
import type { Layout } from './rows/layout.js';
import { type Cell, Row, type RowData } from './rows/row.js';

type Batches = AsyncIterable<readonly ReadResult[]>;
type JsonObject = Record<string, unknown>;
/** Values by their dotted path, as the cells of a row. */
type Leaves = Map<string, Scalar | Scalar[]>;

const jsonProducts: Layout = { ...plain, name: 'JSON products', syntax: { isTyped: true } };

/** Where APIs and search engines put their list. */
const WRAPPERS = ['products', 'hits', 'results', 'items', 'documents', 'data'];
const MAX_MADE_ID = 80;
const IN_HUNDREDTHS =
  "This product is from Shopify's Ajax API or a theme, whose prices may be in cents. Send products.json.";

/** A product may hold a list under such a name too, as a kit does its `items`. These tell it from a wrapper. */
const PRODUCT_KEYS = 'price|regular_price|sale_price|variants';

function productsIn(value: unknown, context: ReadContext): unknown[] {
  if (!isObject(value)) return [value];
  if (isObject(value.product) && Object.keys(value).length === 1) return [value.product];
  const list = WRAPPERS.map((key) => value[key]).find(
    (it): it is unknown[] => Array.isArray(it) && isObject(it[0]),
  );
  if (!list || recognizer(Object.keys(value), context)([PRODUCT_KEYS])) return [value];
  return list.map((hit) => (isObject(hit) && isObject(hit.document) ? hit.document : hit));
}

const isEmpty = (value: unknown): boolean =>
  Array.isArray(value)
    ? value.length === 0
    : typeof value === 'string'
      ? value.trim() === ''
      : (value ?? null) === null;

function flatten(value: unknown, path: string, leaves: Leaves, inList = false, depth = 0): Leaves {
  if (depth > LIMITS.nesting)
    throw new FeedError(
      'LIMIT_EXCEEDED',
      `${describeValue(path)} is nested over ${LIMITS.nesting} levels deep. Flatten it.`,
    );
  if (isEmpty(value)) {
    if (!inList && !leaves.has(path)) leaves.set(path, '');
  } else if (Array.isArray(value)) for (const member of value) flatten(member, path, leaves, true, depth + 1);
  else if (isObject(value)) {
    for (const key of Object.keys(value))
      flatten(value[key], path ? `${path}.${key}` : key, leaves, inList, depth + 1);
  } else if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') {
    if (typeof value === 'number' && !(Math.abs(value) <= Number.MAX_SAFE_INTEGER))
      throw new FeedError(
        'INVALID_VALUE',
        `${describeValue(path)} is too large for a number. Send it as text.`,
      );
    const [leaf, earlier] = [typeof value === 'string' ? value.trim() : value, leaves.get(path)];
    if (Array.isArray(earlier)) earlier.push(leaf);
    else leaves.set(path, inList ? [leaf] : leaf);
  }
  return leaves;
}

function splitVariants(product: JsonObject): [rest: JsonObject, variants: JsonObject[]] {
  const { variants, ...rest } = product;
  return Array.isArray(variants) && variants.every(isObject) ? [rest, variants] : [product, []];
}

/** Turns the products of one file into rows. */
class ProductRows {
  readonly columns: Columns;
  readonly #layout: Layout;
  readonly #context: ReadContext;
  /** How often each id that was made from a title has been given. Unset if the products have ids. */
  readonly #madeIds: Map<string, number> | undefined;

  constructor(layout: Layout, hasIds: boolean, context: ReadContext) {
    this.columns = new Columns(layout, context);
    this.#layout = layout;
    this.#context = context;
    this.#madeIds = hasIds ? undefined : new Map();
  }

  of(product: unknown, line: number): RowData[] {
    try {
      if (!isObject(product))
        throw new FeedError('INVALID_VALUE', `Expected a product, but found ${describeValue(product)}.`);
      const [rest, variants] = splitVariants(product);
      return this.#layout === shopifyJson
        ? this.#shopifyRows(rest, variants, line)
        : this.#plainRows(rest, variants, line);
    } catch (error) {
      return [{ line, cells: [], error: asFeedError(error).message }];
    }
  }

  #cells(leaves: Leaves): Cell[] {
    const cells: Cell[] = [];
    for (const [path, value] of leaves) cells[this.columns.named(path).index] = value;
    return cells;
  }

  /** As in Shopify's CSV, the first variant's row also describes the product. */
  #shopifyRows(product: JsonObject, variants: readonly JsonObject[], line: number): RowData[] {
    if ('price_varies' in product) throw new FeedError('INVALID_VALUE', IN_HUNDREDTHS);
    const described = {
      ...product,
      published: product.published_at === undefined ? undefined : product.published_at !== null,
    };
    return (variants.length > 0 ? variants : [{}]).map((variant, index) => {
      const shared = index === 0 ? described : { handle: product.handle };
      return { line, cells: this.#cells(flatten({ ...shared, variants: variant }, '', new Map())) };
    });
  }

  #plainRows(product: JsonObject, variants: readonly JsonObject[], line: number): RowData[] {
    const head = { line, cells: this.#cells(flatten(product, '', new Map())) };
    const row = new Row(this.columns, head);
    const id = row.get('id') ?? row.get('sku') ?? this.#makeId(row);
    if (id === undefined) return [head];
    const idIndex = (this.columns.of('id')[0] ?? this.columns.named('id')).index;
    head.cells[idIndex] ||= id;
    // Variants are one level deep, so what has its own is a product, even if it names a family.
    if (variants.length > 0) for (const { index } of this.columns.of('parent')) head.cells[index] = undefined;

    const variantRows = variants.map(({ id: ownId, ...variant }, index) => {
      const variantId = variant.variant_id ?? ownId ?? variant.sku ?? `${id}-${index + 1}`;
      const cells = this.#cells(flatten({ ...variant, variant_id: variantId }, '', new Map()));
      cells[idIndex] = id;
      return { line, cells };
    });
    return [head, ...variantRows];
  }

  #makeId(row: Row): string | undefined {
    const title = row.get('title');
    if (!this.#madeIds || !title) return undefined;
    const slug = slugOf(title.slice(0, MAX_MADE_ID)).toWellFormed();
    const count = (this.#madeIds.get(slug) ?? 0) + 1;
    this.#madeIds.set(slug, count);
    // No slug holds an underscore, so a numbered id cannot be another title's.
    const id = count === 1 ? slug : `${slug}_${count}`;
    this.#context.warn('MADE_UP_ID', id, row.line);
    return id;
  }
}

async function* readProducts(
  batches: Batches,
  layout: Layout,
  hasIds: boolean,
  context: ReadContext,
): Batches {
  const products = new ProductRows(layout, hasIds, context);
  const broken: ReadResult[] = [];
  async function* rows(): AsyncGenerator<RowData> {
    for await (const results of batches) {
      for (const result of results) {
        if ('error' in result) {
          if (result.cutOff) broken.push(result);
          else yield { line: result.error.line ?? result.line, cells: [], error: result.error.message };
        } else
          for (const product of productsIn(result.operation, context))
            yield* products.of(product, result.line);
      }
    }
  }
  const { columns } = products;
  function finalLayout(): Layout {
    if (missingColumns(columns).length === 0) return layout;
    if (!context.full && isUpdateList(columns)) return updateList;
    throw incompleteTable(columns);
  }
  yield* assembleProducts({ columns, rows: rows(), finalLayout }, layout, context);
  yield broken;
}

/** Reads objects as the rows of a table, if the `first` looks like a product. Otherwise they pass, to fail as operations. */
export function readJsonProducts(first: unknown, batches: Batches, context: ReadContext): Batches {
  const leaves = flatten(productsIn(first, context)[0], '', new Map());
  const headings = [...leaves.keys()];
  const layout = recognizer(headings, context)(shopifyJson.recognizedBy) ? shopifyJson : jsonProducts;
  const columns = new Columns(layout, context, headings);
  if (!columns.has('title') && !isUpdateList(columns)) return batches;
  const filled = new Columns(
    layout,
    context,
    headings.filter((it) => leaves.get(it) !== ''),
  );
  return readProducts(batches, layout, filled.has('id', 'sku', 'variantId'), context);
}
