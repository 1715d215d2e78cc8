import { pipeline, Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import type { Warn } from '../errors.js';
import { describeValue, FeedError } from '../errors.js';
import { inMebibytes, LIMITS } from '../limits.js';
import { countLines } from './chunks.js';
import type { FormatReader } from './reader.js';
import { assembleProducts } from './rows/assemble.js';
import { withoutFormulaGuard } from './rows/cell-syntax.js';
import type { Layout } from './rows/layout.js';
import { isBlank, type RowData } from './rows/row.js';
import { CSV_DIALECT, type Header } from './table-header.js';

interface ParsedRow {
  readonly record: readonly string[];
  readonly raw: string;
}

const QUOTE_FIX = 'Close it, and write a quote inside quotes as "".';

const tooLong = (line: number) =>
  new FeedError(
    'LIMIT_EXCEEDED',
    `This row is over ${inMebibytes(LIMITS.recordLength)} long. Is a quote left open?`,
    line,
  );

/** Also bounds a line of nothing but delimiters, which the parser's own limit does not count. */
async function* fromOffset(text: AsyncIterable<string>, offset: number): AsyncGenerator<string> {
  let [skip, lineLength, line] = [offset, 0, 1];
  for await (const chunk of text) {
    const lastBreak = chunk.lastIndexOf('\n');
    lineLength = lastBreak === -1 ? lineLength + chunk.length : chunk.length - lastBreak;
    line += countLines(chunk);
    if (lineLength > LIMITS.recordLength) throw tooLong(line);
    if (skip < chunk.length) yield chunk.slice(skip);
    skip = Math.max(0, skip - chunk.length);
  }
}

function syntaxErrorOf({ record, raw }: ParsedRow, { columns, delimiter }: Header): string | undefined {
  const swallowsRows = record.some((text) => text.startsWith('"') && text.includes('\n'));
  if (swallowsRows && raw.split('"').length % 2 === 0)
    return `A quote is left open in this row. ${QUOTE_FIX}`;
  if (record.slice(columns.all.length).every((text) => text.trim() === '')) return undefined;
  const counts = `This row has ${record.length} cells, and the header ${columns.all.length}`;
  return `${counts}. Put quotes round any value that holds ${describeValue(delimiter)}.`;
}

const TOTAL = /^(grand |sub)?totals?:?$/i;

/** False for a blank row, and with a warning for a comment, a footer or a row of sums. */
export function isProductRow({ line, cells, error }: RowData, { isPartial }: Layout, warn: Warn): boolean {
  const filled = cells.filter((cell) => !isBlank(cell));
  if (error || filled.length === 0) return error !== undefined;
  const first = String(filled[0]);
  const isTotal = TOTAL.test(first) && filled.slice(1).every((cell) => !/\p{L}/u.test(String(cell)));
  // In a list, an id alone clears the other columns, as it ends a sale.
  const isFooter = filled.length === 1 && !(isPartial && cells.length > 1 && !/\s/.test(first));
  if (!isFooter && !isTotal && !/^(#\s|\/\/\s)/.test(first)) return true;
  warn('SKIPPED_ROW', filled.join(' '), line);
  return false;
}

/** The parser leaves the quotes on a cell that has spaces after them. */
function cellText(parsed: string): string {
  const text = parsed.trim();
  const isQuoted = parsed.endsWith(' ') && text.length > 1 && parsed.startsWith('"') && text.endsWith('"');
  return withoutFormulaGuard(isQuoted ? text.slice(1, -1).trim() : text);
}

function fromCsvError({ code }: CsvError, line: number): FeedError {
  if (code === 'CSV_MAX_RECORD_SIZE') return tooLong(line);
  const cause = code === 'CSV_QUOTE_NOT_CLOSED' ? 'is never closed' : 'is out of place';
  return new FeedError('INVALID_SYNTAX', `A quote in this row ${cause}. ${QUOTE_FIX}`, line);
}

async function* rowsOf(text: AsyncIterable<string>, header: Header, warn: Warn): AsyncGenerator<RowData> {
  // The parser runs ahead of the loop, and the rows between are lost when it fails.
  let parsedLines = 0;
  const parser = parse({
    ...CSV_DIALECT,
    delimiter: header.delimiter,
    raw: true,
    max_record_size: LIMITS.recordLength,
    on_record(record, { lines }) {
      parsedLines = lines;
      return record;
    },
  });
  const source = Readable.from(fromOffset(text, header.offset), { highWaterMark: 1 });
  const parsedRows: AsyncIterable<ParsedRow> = pipeline(source, parser, () => {});

  let [line, headerText] = [header.line, ''];
  try {
    for await (const parsed of parsedRows) {
      const joined = parsed.record.join();
      headerText ||= joined.trim();
      // Files that were joined repeat their header.
      if (joined.trim() !== headerText) {
        const row = { line, cells: parsed.record.map(cellText), error: syntaxErrorOf(parsed, header) };
        if (isProductRow(row, header.layout, warn)) yield row;
      }
      line += 1 + countLines(joined);
    }
  } catch (error) {
    throw error instanceof CsvError ? fromCsvError(error, header.line + parsedLines) : error;
  }
}

export function tableReader(header: Header): FormatReader {
  return (text, context) => {
    const { columns, layout, delimiter } = header;
    const rows = rowsOf(text, header, context.warn);
    return assembleProducts({ columns, rows, hasSemicolons: delimiter === ';' }, layout, context);
  };
}
