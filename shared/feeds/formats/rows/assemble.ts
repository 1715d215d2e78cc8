import { asFeedError, FeedError } from '../../errors.js';
import { type CurrencyMark, canBeSameCurrency } from '../../normalize/currency-marks.js';
import type { MergeRules } from '../../patch/merge.js';
import { recordPath } from '../../patch/path.js';
import type { ReadContext, ReadResult } from '../reader.js';
import type { Column, Columns } from './columns.js';
import { codeOf } from './content.js';
import type { Field } from './fields.js';
import type { Layout, Rows, Table } from './layout.js';
import { NumberParser } from './numbers.js';
import { currencyOf } from './offer.js';
import { Row, type RowData } from './row.js';
import { RowGroups } from './row-groups.js';

/** A file of rows, in any format. */
export interface RowSource {
  readonly columns: Columns;
  readonly rows: AsyncIterable<RowData>;
  /** Hints at decimal commas. */
  readonly hasSemicolons?: boolean;
  /** Set for a format without a header, which shows only at its end whether it holds whole products or a list of changes. */
  finalLayout?(): Layout;
}

const ROWS_PER_TURN = 100;
const MAX_VIEWS = 1000;

/** A blank cell in a price or stock list is no reason to hide a product, or to sell it without limit. */
const KEPT_IF_BLANK = ['title', 'sku', 'price', 'currency', 'inventory', 'in_stock', 'availability'];

function coveredBy({ layout, columns }: Table, among?: readonly Column[]): Set<string> {
  const covered = columns.covered(among);
  if (layout.isPartial) for (const name of KEPT_IF_BLANK) covered.delete(name);
  return covered;
}

/** Makes the operation for each product of one file. */
class ProductBuilder {
  readonly #table: Table;
  readonly #merge: MergeRules | undefined;
  readonly #hasHeader: boolean;
  #sign: CurrencyMark | undefined;

  constructor(table: Table, full: boolean, hasHeader: boolean) {
    this.#table = table;
    this.#hasHeader = hasHeader;
    const { layout, columns, currency } = table;
    const covered = coveredBy(table);
    const listsAllVariants =
      !layout.keepsOtherColumns &&
      !layout.isPartial &&
      columns.has('optionValue', 'options', 'members', 'parent');
    const { supplement, isPartial: mustExist = false } = layout;
    this.#merge =
      full && !supplement ? undefined : { covered, listsAllVariants, mustExist, currency, supplement };
  }

  operationFor(id: string, rows: Rows): ReadResult {
    const { layout } = this.#table;
    const [{ line }, path] = [rows[0], recordPath('products', id)];
    try {
      const broken = rows.find(({ data }) => data.error)?.data;
      if (broken?.error) throw new FeedError('INVALID_SYNTAX', broken.error, broken.line);
      const currency = this.#currencyOf(rows);
      const value = layout.build(rows, this.#table);
      if (currency) value.attributes.currency = currency;
      const merge = this.#merge && { ...this.#merge, ...this.#ownColumns(rows), ...this.#lookUp(id, rows) };
      return { line, operation: { op: 'add', path, value, rename: false }, merge };
    } catch (error) {
      return { line, path, error: asFeedError(error) };
    }
  }

  #currencyOf(rows: Rows): string | undefined {
    if (this.#table.layout.hasPricePerCurrency) return undefined;
    const mark = currencyOf(rows, this.#table);
    if (!mark || mark.code) return mark?.code;
    this.#sign ??= mark;
    if (!canBeSameCurrency(this.#sign, mark))
      this.#table.warn('MIXED_CURRENCIES', rows[0].get('price') ?? '', rows[0].line);
    return undefined;
  }

  /** In JSON and XML, what is less than a whole product leaves alone the keys that only other products have. */
  #ownColumns(rows: Rows): Pick<MergeRules, 'covered'> | undefined {
    const has = (field: Field) => rows.some((row) => row.columnOf(field));
    if (this.#hasHeader || (has('title') && has('price'))) return undefined;
    const isGiven = ({ index }: Column) => rows.some(({ data }) => (data.cells[index] ?? null) !== null);
    return { covered: coveredBy(this.#table, this.#table.columns.all.filter(isGiven)) };
  }

  /** A row of a list, or one that has only a SKU to go by, may be about a variant. */
  #lookUp(id: string, [row, ...more]: Rows): Pick<MergeRules, 'lookUp'> | undefined {
    const { layout, columns } = this.#table;
    const isBySku =
      layout.keepsOtherColumns && more.length === 0 && !columns.has('id', 'parent', 'variantId');
    if (!layout.isPartial && !isBySku) return undefined;
    const variant = row.get('variantId') ?? (row.get('id') === id ? undefined : row.get('id'));
    return { lookUp: { variant, sku: codeOf(row, 'sku'), options: row.all('optionValue') } };
  }
}

/** Splits a product's rows in a list into changes. Of two about one thing the last wins, unless they are locations. */
function changesIn(id: string, rows: Rows, { layout, warn }: Table): Rows[] {
  const byTarget = new Map<string, [Row, ...Row[]]>();
  for (const row of rows) {
    const target = JSON.stringify(
      (['id', 'variantId', 'sku', 'optionValue'] as const).map((field) => row.all(field)),
    );
    const earlier = byTarget.get(target);
    if (!earlier) byTarget.set(target, [row]);
    else if (layout.hasRowPerLocation) earlier.push(row);
    else warn('DUPLICATE_ID', row.get('sku') ?? id, row.line);
  }
  return layout.hasRowPerLocation ? [...byTarget.values()] : rows.map((row) => [row]);
}

function describeColumns({ layout, columns }: Table, { describe, warn }: ReadContext): void {
  describe(layout.name, columns.report());
  const unused = columns.unused().map(({ heading }) => heading);
  if (unused.length > 0) warn('UNUSED_COLUMN', unused.join(', '));
}

/** Groups rows into one `add` for each product. */
export async function* assembleProducts(
  { columns, rows, hasSemicolons = false, finalLayout }: RowSource,
  layout: Layout,
  context: ReadContext,
): AsyncGenerator<ReadResult[]> {
  const { settings, currency, warn } = context;
  const numbers = new NumberParser(columns, settings.decimalSeparator, hasSemicolons);
  const [groups, views] = [new RowGroups(), new Set<string>()];
  const results: ReadResult[] = [];
  let handled = 0;
  let id: string | undefined;
  try {
    context.describe(layout.name, columns.report());
    for await (const data of rows) {
      const row = new Row(columns, data);
      if (!layout.continues?.(row)) id = layout.productOf(row, settings);
      if (id === undefined) {
        const cause = data.error ?? 'This product has no id. Give it one, or delete it.';
        results.push({
          line: row.line,
          error: new FeedError(data.error ? 'INVALID_SYNTAX' : 'INVALID_VALUE', cause),
        });
      } else {
        numbers.observe(row);
        const view = row.get('view');
        if (view && views.add(view).size > MAX_VIEWS)
          throw new FeedError('LIMIT_EXCEEDED', `The file has over ${MAX_VIEWS} store views.`, row.line);
        groups.add(id, layout.aliasesOf?.(row) ?? [], data);
      }
      if (++handled % ROWS_PER_TURN === 0) yield results.splice(0);
    }
    if (handled === 0) throw new FeedError('EMPTY_FEED', 'The file holds no products.');
    yield results.splice(0);

    const table = { layout: finalLayout?.() ?? layout, columns, numbers, views, currency, settings, warn };
    describeColumns(table, context);
    const builder = new ProductBuilder(table, context.full, finalLayout === undefined);
    handled = 0;
    for (const [key, [first, ...rest]] of groups.products()) {
      const group: Rows = [new Row(columns, first), ...rest.map((data) => new Row(columns, data))];
      for (const rows of table.layout.isPartial ? changesIn(key, group, table) : [group])
        results.push(builder.operationFor(key, rows));
      handled += group.length;
      if (handled < ROWS_PER_TURN) continue;
      yield results.splice(0);
      handled = 0;
    }
    yield results;
  } finally {
    groups.close();
  }
}
