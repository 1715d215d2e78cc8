import { posix } from 'node:path';
import { connectSqlite } from '../../../database/sqlite/driver.js';
import { FeedError } from '../../errors.js';
import { inMebibytes, LIMITS } from '../../limits.js';
import type { FeedSettings } from '../../settings.js';
import type { Cell, RowData } from '../rows/row.js';
import { Archive } from './archive.js';
import { general, type NumberFormat, readNumberFormats } from './number-formats.js';

export interface Sheet {
  readonly name: string;
  readonly path: string;
}

const WORKBOOK = 'xl/workbook.xml';
const NOT_A_WORKBOOK =
  'This is a zip archive, but not an .xlsx workbook. Unpack it, or save the sheet as .xlsx or CSV.';

const tooLong = (line?: number) =>
  new FeedError('LIMIT_EXCEEDED', `A row is over ${inMebibytes(LIMITS.recordLength)} long.`, line);

/** `C7` gives 2. */
function columnIndex(reference: string): number {
  let index = 0;
  for (const letter of /^[A-Z]{1,3}/.exec(reference)?.[0] ?? '')
    index = index * 26 + letter.charCodeAt(0) - 64;
  return index - 1;
}

/** Gathers the text of a cell or a shared string, without its phonetic hints and its formula. */
class TextRuns {
  #text = '';
  #isText = false;
  #isHint = false;

  enter(name: string, isOpen: boolean): void {
    if (name === 'rPh') this.#isHint = isOpen;
    else if (name === 't' || name === 'v') this.#isText = isOpen;
  }

  add(text: string): void {
    if (this.#isText && !this.#isHint) this.#text += text;
    if (this.#text.length > LIMITS.recordLength) throw tooLong();
  }

  /** Excel writes a control character as `_x000D_`. */
  take(): string {
    const text = this.#text.replace(/_x([\dA-F]{4})_/g, (_, hex) =>
      String.fromCharCode(Number.parseInt(hex, 16)),
    );
    this.#text = '';
    return text.replace(/\r\n?/g, '\n').trim();
  }
}

/** An .xlsx file. Its shared strings wait in a temporary database, so a workbook of any size takes little memory. */
export class Workbook {
  readonly sheets: Sheet[] = [];
  readonly #archive: Archive;
  readonly #db = connectSqlite('').exec('pragma journal_mode = off; create table strings (text text); begin');
  #formats: NumberFormat[] = [];

  static async open(file: string, settings: FeedSettings): Promise<Workbook> {
    const workbook = new Workbook(await Archive.open(file, settings));
    try {
      await workbook.#load();
      return workbook;
    } catch (error) {
      workbook.close();
      throw error;
    }
  }

  private constructor(archive: Archive) {
    this.#archive = archive;
  }

  /** The rows that have cells. A formula gives the result that was saved with it. */
  async *rowsOf({ path }: Sheet): AsyncGenerator<RowData, void> {
    const shared = this.#db.prepare<[number], string>('select text from strings where rowid = ? + 1').pluck();
    const [runs, rows]: [TextRuns, RowData[]] = [new TextRuns(), []];
    let row: { line: number; cells: Cell[]; length: number; error?: string } = {
      line: 0,
      cells: [],
      length: 0,
    };
    let cell = { index: -1, type: 'n', style: 0, hasFormula: false };

    const contentOf = (text: string): Cell => {
      if (cell.type === 'e')
        row.error ??= `A cell of this row holds the error ${text.slice(0, 20)}. Correct its formula.`;
      if (text === '' && cell.hasFormula && cell.type !== 'str')
        row.error ??=
          'A formula in this row has no saved result. Open the workbook in a spreadsheet, and save it again.';
      if (text === '') return undefined;
      if (cell.type === 's') return shared.get(Number(text));
      if (cell.type === 'b') return text === '1';
      return cell.type === 'n' && Number.isFinite(Number(text))
        ? (this.#formats[cell.style] ?? general)(Number(text))
        : text;
    };
    const parsing = this.#archive.parse(path, {
      open(name, { r, t = 'n', s }) {
        if (name === 'row')
          [row, cell.index] = [{ line: Number(r) || row.line + 1, cells: [], length: 0 }, -1];
        else if (name === 'c')
          cell = {
            index: r ? columnIndex(r) : cell.index + 1,
            type: t,
            style: Number(s ?? 0),
            hasFormula: false,
          };
        else if (name === 'f') cell.hasFormula = true;
        else runs.enter(name, true);
      },
      text: (text) => runs.add(text),
      close(name) {
        runs.enter(name, false);
        if (name === 'row' && (row.cells.length > 0 || row.error))
          rows.push({ line: row.line, cells: row.cells, error: row.error });
        if (name !== 'c') return;
        const value = contentOf(runs.take());
        if (value === undefined || value === '' || cell.index < 0) return;
        if (cell.index >= LIMITS.attributes)
          throw new FeedError('LIMIT_EXCEEDED', `The sheet has over ${LIMITS.attributes} columns.`, row.line);
        row.length += String(value).length;
        if (row.length > LIMITS.recordLength) throw tooLong(row.line);
        row.cells[cell.index] = value;
      },
    });
    for await (const _ of parsing) yield* rows.splice(0);
  }

  close(): void {
    this.#archive.close();
    this.#db.close();
  }

  async #load(): Promise<void> {
    if (!this.#archive.has(WORKBOOK)) throw new FeedError('UNKNOWN_FORMAT', NOT_A_WORKBOOK);
    // Each part is found by the id of its relationship, and by its kind.
    const parts = new Map<string, string>();
    await this.#archive.parseSmall('xl/_rels/workbook.xml.rels', {
      open(_name, { Id, Type = '', Target }) {
        if (Id && Target)
          for (const key of [Id, posix.basename(Type)]) parts.set(key, posix.resolve('/xl', Target).slice(1));
      },
    });
    let is1904 = false;
    await this.#archive.parseSmall(WORKBOOK, {
      open: (tag, { name = '', id = '', state = 'visible', date1904 = '' }) => {
        const path = parts.get(id);
        if (tag === 'workbookPr') is1904 = /^(1|true)$/.test(date1904);
        else if (tag === 'sheet' && path && state === 'visible') this.sheets.push({ name, path });
      },
    });
    this.#formats = await readNumberFormats(this.#archive, parts.get('styles') ?? '', is1904);

    const [runs, insert] = [new TextRuns(), this.#db.prepare('insert into strings values (?)')];
    const parsing = this.#archive.parse(parts.get('sharedStrings') ?? '', {
      open: (name) => runs.enter(name, true),
      text: (text) => runs.add(text),
      close: (name) => (name === 'si' ? insert.run(runs.take()) : runs.enter(name, false)),
    });
    for await (const _ of parsing);
  }
}
