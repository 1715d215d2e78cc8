import { recordPath } from '../../patch/path.js';
import { asProblem, FeedProblem } from '../../problem.js';
import type { Warn } from '../../warnings.js';
import type { Entry } from '../entry.js';
import type { Layout, Rows } from './layout.js';
import type { Numbers } from './numbers.js';
import type { Row } from './row.js';
import { RowGroups } from './row-groups.js';

const ROWS_PER_TURN = 100;

function entryFor(id: string, rows: Rows, layout: Layout, numbers: Numbers, warn: Warn): Entry {
  const [{ line }, path] = [rows[0], recordPath('products', id)];
  try {
    const faulty = rows.find(({ fault }) => fault);
    if (faulty?.fault) throw new FeedProblem('INVALID_SYNTAX', faulty.fault, faulty.line);
    return { line, operation: { op: 'add', path, value: layout.build(rows, numbers, warn) } };
  } catch (error) {
    return { line, path, problem: asProblem(error) };
  }
}

/** Turns rows into one `add` for each product. */
export async function* assembleProducts(
  rows: AsyncIterable<Row>,
  layout: Layout,
  numbers: Numbers,
  warn: Warn,
): AsyncGenerator<Entry[]> {
  const groups = new RowGroups();
  const entries: Entry[] = [];
  let handled = 0;
  try {
    for await (const row of rows) {
      const id = layout.productOf(row);
      if (id === undefined) {
        const problem = new FeedProblem(
          'INVALID_VALUE',
          row.fault ?? 'This product has no id. Give it one, or delete it.',
        );
        entries.push({ line: row.line, problem });
      } else {
        numbers.observe(row, layout.priceColumns);
        groups.add(id, layout.aliasOf?.(row), row);
      }
      if (++handled % ROWS_PER_TURN === 0) yield entries.splice(0);
    }
    if (handled === 0) throw new FeedProblem('EMPTY_FEED', 'The file holds no products.');

    handled = 0;
    for (const [id, group] of groups.products()) {
      entries.push(entryFor(id, group, layout, numbers, warn));
      handled += group.length;
      if (handled < ROWS_PER_TURN) continue;
      yield entries.splice(0);
      handled = 0;
    }
    yield entries;
  } finally {
    groups.close();
  }
}
