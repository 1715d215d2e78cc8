import { readFile, realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { messageOf, systemCodeOf } from '../../errors.js';
import { describeValue, FeedError } from '../errors.js';
import { inMebibytes, LIMITS } from '../limits.js';
import type { CatalogRecord } from '../record.js';
import { inParts } from './parts.js';
import { type PdfText, readPdf } from './read-pdf.js';

const MAX_TITLE_LENGTH = 200;

function isInside(folder: string, file: string): boolean {
  const path = relative(folder, file);
  return path.split(sep)[0] !== '..' && !isAbsolute(path);
}

/** A leading `/` is the folder itself. Symbolic links are followed, and must end inside it too. */
async function readInside(folder: string, path: string): Promise<Buffer> {
  const root = await realpath(folder);
  const named = join(root, path.replaceAll('\\', '/'));
  const file = isInside(root, named) && (await realpath(named));
  if (!file || !isInside(root, file)) throw new Error('It is outside feeds.documents.');

  const status = await stat(file);
  if (!status.isFile()) throw new Error('It is not a file.');
  if (status.size > LIMITS.documentBytes) throw new Error(`It is over ${inMebibytes(LIMITS.documentBytes)}.`);
  return readFile(file);
}

/** The system's own messages hold the server's paths, and a report may go to whoever sent the feed. */
function causeOf(error: unknown): string {
  const code = systemCodeOf(error);
  if (code === 'ENOENT' || code === 'ENOTDIR') return 'There is no such file in feeds.documents.';
  return code === undefined ? messageOf(error) : `It cannot be opened (${code}).`;
}

function attributesOf({ title, text }: PdfText) {
  const heading = (title || text.split('\n', 1)[0])?.slice(0, MAX_TITLE_LENGTH);
  return { ...(heading && { title: heading }), ...(text && { body: inParts(text) }) };
}

/** Gives an article the title and body of the PDF that its `@import` names. Its own attributes win. */
export async function attachDocument(
  article: CatalogRecord,
  folder: string,
  path: string,
): Promise<CatalogRecord> {
  try {
    const pdf = await readPdf(await readInside(folder, path));
    return { ...article, attributes: { ...attributesOf(pdf), ...article.attributes } };
  } catch (error) {
    throw new FeedError('UNREADABLE_DOCUMENT', `Cannot import ${describeValue(path)}. ${causeOf(error)}`);
  }
}
