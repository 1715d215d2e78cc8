import { FeedError } from '../errors.js';
import { peek } from './chunks.js';
import { decode } from './decode.js';
import { readJson } from './json.js';
import { operationsOrProducts } from './json-products.js';
import { merchantXmlReader } from './merchant-xml.js';
import type { FormatReader, ReadContext, ReadResult } from './reader.js';
import { tableReader } from './table.js';
import { findHeader } from './table-header.js';
import { unpack } from './unpack.js';

const HEAD_LENGTH = 64 * 1024;
const ZIP = '504b0304';

const LEADING_COMMENTS = /^(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)*/;

/** The SFTP form of the feed API sends the names of files in place of their content. */
export const isFileList = (head: string): boolean => /^\s*\[\s*"/.test(head);

export const FILE_LIST_REFUSAL =
  'This is a list of file names, and Storegraph fetches no files by SFTP. Send the operations themselves, ' +
  'as JSON Lines (application/json-patch+jsonlines), gzipped if you like.';

const readAnyJson: FormatReader = (text, context) => operationsOrProducts(readJson(text, context), context);

function readerFor(head: string, context: ReadContext): FormatReader {
  const start = head.replace(LEADING_COMMENTS, '');
  if (head.trim() === '' && head.length < HEAD_LENGTH)
    throw new FeedError('EMPTY_FEED', 'The feed is empty.');
  if (isFileList(start)) throw new FeedError('UNKNOWN_FORMAT', FILE_LIST_REFUSAL);
  if (/^(\{|\[\s*([{[\]/]|$)|$)/.test(start)) return readAnyJson;
  if (start.startsWith('<')) {
    const readMerchantXml = merchantXmlReader(start);
    if (readMerchantXml) return readMerchantXml;
    const message =
      'This is HTML, or XML that is not a Google Merchant feed (RSS or Atom). Did a download fail?';
    throw new FeedError('UNKNOWN_FORMAT', message);
  }

  const header = findHeader(head, context);
  if (!(header instanceof FeedError)) return tableReader(header);
  // JSON whose first line is broken: only that line is rejected.
  if (/\{\s*"(op|path)"\s*:/.test(head)) return readJson;
  throw header;
}

async function* readText(
  bytes: AsyncIterable<Uint8Array>,
  context: ReadContext,
): AsyncGenerator<readonly ReadResult[]> {
  const { head, all, close } = await peek(decode(bytes, context), HEAD_LENGTH);
  try {
    yield* readerFor(head.join(''), context)(all, context);
  } finally {
    await close();
  }
}

/** The operations in a file, whose packing, encoding and format are detected from its content. */
export async function* readFeed(
  bytes: AsyncIterable<Uint8Array>,
  context: ReadContext,
): AsyncGenerator<readonly ReadResult[]> {
  const { head, all, close } = await peek(unpack(bytes, context.settings), ZIP.length / 2);
  try {
    const isZip = Buffer.concat(head).toString('hex', 0, ZIP.length / 2) === ZIP;
    const read = isZip ? (await import('./sheet-table.js')).readWorkbook : readText;
    yield* read(all, context);
  } finally {
    await close();
  }
}
