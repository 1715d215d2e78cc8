import type { Scalar } from '../../record.js';
import type { Archive } from './archive.js';

/** Turns the number that a cell stores into the value that it shows. */
export type NumberFormat = (stored: number) => Scalar;

const DAY_MS = 86_400_000;
/** The serial number of 1 January 1970, in Excel's two date systems. */
const UNIX_EPOCH = { 1900: 25_569, 1904: 24_107 };
const MAX_FORMAT_LENGTH = 255;
const MAX_SERIAL = 2_958_465;

/** Excel shows 15 digits, and stores the binary noise beyond them. */
export const general: NumberFormat = (stored) =>
  Number.isInteger(stored) ? stored : Number(stored.toPrecision(15));

const isBuiltInDate = (id: number): boolean =>
  (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);

function dateFormat(epoch: number): NumberFormat {
  return (serial) => {
    if (serial < 0 || serial > MAX_SERIAL) return serial;
    const time = new Date(Math.round(((serial - epoch) * DAY_MS) / 1000) * 1000).toISOString();
    return Number.isInteger(serial) ? time.slice(0, 10) : time.slice(0, 19).replace('T', ' ');
  };
}

function formatOf(id: number, code: string, epoch: number): NumberFormat {
  // Quotes and `\` mark literal text, brackets a colour or a currency, and `_` and `*` a character to pad with.
  const symbols = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  if (isBuiltInDate(id) || /[dy]/i.test(symbols)) return dateFormat(epoch);
  // A format such as 00000 keeps the leading zeros of a code.
  if (/^00+$/.test(code))
    return (stored) =>
      Number.isInteger(stored) && stored >= 0 ? String(stored).padStart(code.length, '0') : stored;
  if (id === 9 || id === 10 || symbols.includes('%')) return (stored) => `${general(stored * 100)}%`;
  return general;
}

/** The format of each cell style, by its index. */
export async function readNumberFormats(
  archive: Archive,
  path: string,
  is1904: boolean,
): Promise<NumberFormat[]> {
  const codes = new Map<number, string>();
  const formats: NumberFormat[] = [];
  let inCellStyles = false;
  await archive.parseSmall(path, {
    open(name, { numFmtId, formatCode = '' }) {
      const id = Number(numFmtId);
      if (name === 'numFmt') codes.set(id, formatCode.slice(0, MAX_FORMAT_LENGTH));
      else if (name === 'cellXfs') inCellStyles = true;
      else if (name === 'xf' && inCellStyles)
        formats.push(formatOf(id, codes.get(id) ?? '', UNIX_EPOCH[is1904 ? 1904 : 1900]));
    },
    close(name) {
      if (name === 'cellXfs') inCellStyles = false;
    },
  });
  return formats;
}
