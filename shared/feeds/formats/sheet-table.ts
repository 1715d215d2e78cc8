import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { FeedError } from '../errors.js';
import type { ReadContext, ReadResult } from './reader.js';
import { assembleProducts } from './rows/assemble.js';
import type { RowData } from './rows/row.js';
import { isProductRow } from './table.js';
import { HeaderSearch, MAX_LINES_ABOVE } from './table-header.js';
import { Workbook } from './xlsx/workbook.js';

async function* readFirstTable(
  workbook: Workbook,
  context: ReadContext,
): AsyncGenerator<readonly ReadResult[]> {
  const search = new HeaderSearch(context);
  for (const sheet of workbook.sheets) {
    const rows = workbook.rowsOf(sheet);
    try {
      for (let tried = 0; tried < MAX_LINES_ABOVE; tried++) {
        const { done, value } = await rows.next();
        if (done) break;
        const choice = search.try(Array.from(value.cells, (cell) => String(cell ?? '')));
        if (!choice) continue;
        const { layout, columns } = choice;

        const others = workbook.sheets.filter((it) => it !== sheet).map(({ name }) => name);
        if (others.length > 0)
          context.warn('SKIPPED_SHEET', `read ${sheet.name}, but not ${others.join(', ')}`);
        const header = value.cells.join();
        async function* products(): AsyncGenerator<RowData> {
          for await (const row of rows) {
            // A workbook leaves out the blank cells at the end of a row, which CSV has.
            const cells = [...row.cells, ...columns.all.slice(row.cells.length).map(() => '')];
            if (cells.join() !== header && isProductRow({ ...row, cells }, layout, context.warn)) yield row;
          }
        }
        return yield* assembleProducts({ columns, rows: products() }, layout, context);
      }
    } finally {
      await rows.return(undefined);
    }
  }
  throw workbook.sheets.length > 0
    ? search.failure()
    : new FeedError('EMPTY_FEED', 'The workbook has no visible sheet.');
}

/** Reads the first sheet of an Excel workbook that holds a table. A zip is read from its end, so it waits in a temporary file. */
export async function* readWorkbook(
  bytes: AsyncIterable<Uint8Array>,
  context: ReadContext,
): AsyncGenerator<readonly ReadResult[]> {
  const folder = await mkdtemp(join(tmpdir(), 'storegraph-'));
  let workbook: Workbook | undefined;
  try {
    const file = join(folder, 'feed.xlsx');
    await pipeline(bytes, createWriteStream(file));
    workbook = await Workbook.open(file, context.settings);
    yield* readFirstTable(workbook, context);
  } finally {
    workbook?.close();
    await rm(folder, { recursive: true, force: true });
  }
}
