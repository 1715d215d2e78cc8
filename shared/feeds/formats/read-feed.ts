import { isObject } from '../../is-object.js';
import { FeedError } from '../errors.js';
import { peek } from './chunks.js';
import { decode } from './decode.js';
import { readJson } from './json.js';
import type { FormatReader, ReadContext, ReadResult } from './reader.js';
import { unpack } from './unpack.js';

const HEAD_LENGTH = 64 * 1024;
const ZIP = '504b0304';

const LEADING_COMMENTS = /^(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)*/;

/** The SFTP form of the feed API sends the names of files in place of their content. */
export const isFileList = (head: string): boolean => /^\s*\[\s*"/.test(head);

export const FILE_LIST_REFUSAL =
  'This is a list of file names, and Storegraph fetches no files by SFTP. Send the operations themselves, ' +
  'as JSON Lines (application/json-patch+jsonlines), gzipped if you like.';

const isOperation = (value: unknown): boolean =>
  isObject(value) && ('op' in value || ('path' in value && 'value' in value));

/** Passes operations through. If the first object is a product instead, all are read as the rows of a table. */
const readAnyJson: FormatReader = async function* (text, context) {
  const batches = readJson(text, context)[Symbol.asyncIterator]();
  async function* from(results: readonly ReadResult[]): AsyncGenerator<readonly ReadResult[]> {
    yield results;
    for (let next = await batches.next(); !next.done; next = await batches.next()) yield next.value;
  }
  for (let next = await batches.next(); !next.done; next = await batches.next()) {
    const first = next.value.find((result) => 'operation' in result);
    if (!first) yield next.value;
    else if (isOperation(first.operation)) return yield* from(next.value);
    else
      return yield* (await import('./json-products.js')).readJsonProducts(
        first.operation,
        from(next.value),
        context,
      );
  }
};

/** The readers of tables and XML are loaded only for a file that needs them, which a feed of operations does not. */
async function readerFor(head: string, context: ReadContext): Promise<FormatReader> {
  const start = head.replace(LEADING_COMMENTS, '');
  if (head.trim() === '' && head.length < HEAD_LENGTH)
    throw new FeedError('EMPTY_FEED', 'The feed is empty.');
  if (isFileList(start)) throw new FeedError('UNKNOWN_FORMAT', FILE_LIST_REFUSAL);
  if (/^(\{|\[\s*([{[\]/]|$)|$)/.test(start)) return readAnyJson;
  if (start.startsWith('<')) {
    const readMerchantXml = (await import('./merchant-xml.js')).merchantXmlReader(start);
    if (readMerchantXml) return readMerchantXml;
    const message =
      'This is HTML, or XML that is not a Google Merchant feed (RSS or Atom). Did a download fail?';
    throw new FeedError('UNKNOWN_FORMAT', message);
  }

  const header = (await import('./table-header.js')).findHeader(head, context);
  if (!(header instanceof FeedError)) return (await import('./table.js')).tableReader(header);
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
    yield* (await readerFor(head.join(''), context))(all, context);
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
