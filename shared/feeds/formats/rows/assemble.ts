import type { Warn } from '../../errors.js';
import { asFeedError, FeedError } from '../../errors.js';
import { recordPath } from '../../patch/path.js';
import type { ReadResult } from '../reader.js';
import type { Layout, Rows } from './layout.js';
import type { NumberParser } from './numbers.js';
import type { Row } from './row.js';
import { RowGroups } from './row-groups.js';

const ROWS_PER_TURN = 100;

function operationFor(id: string, rows: Rows, layout: Layout, numbers: NumberParser, warn: Warn): ReadResult {
  const [{ line }, path] = [rows[0], recordPath('products', id)];
  try {
    const broken = rows.find(({ error }) => error);
    if (broken?.error) throw new FeedError('INVALID_SYNTAX', broken.error, broken.line);
    return { line, operation: { op: 'add', path, value: layout.build(rows, numbers, warn) } };
  } catch (error) {
    return { line, path, error: asFeedError(error) };
  }
}

/** Groups rows into one `add` for each product. */
export async function* assembleProducts(
  rows: AsyncIterable<Row>,
  layout: Layout,
  numbers: NumberParser,
  warn: Warn,
): AsyncGenerator<ReadResult[]> {
  const groups = new RowGroups();
  const results: ReadResult[] = [];
  let handled = 0;
  try {
    for await (const row of rows) {
      const id = layout.productOf(row);
      if (id === undefined) {
        const error = new FeedError(
          'INVALID_VALUE',
          row.error ?? 'This product has no id. Give it one, or delete it.',
        );
        results.push({ line: row.line, error });
      } else {
        numbers.observe(row, layout.priceColumns);
        groups.add(id, layout.aliasOf?.(row), row);
      }
      if (++handled % ROWS_PER_TURN === 0) yield results.splice(0);
    }
    if (handled === 0) throw new FeedError('EMPTY_FEED', 'The file holds no products.');

    handled = 0;
    for (const [id, group] of groups.products()) {
      results.push(operationFor(id, group, layout, numbers, warn));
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
