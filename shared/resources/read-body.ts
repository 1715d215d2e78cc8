import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { StoregraphError } from '../errors.js';
import type { OutboundResponse } from '../http/outbound.js';
import { Resource } from './resource.js';
import { parseXml } from './xml.js';

const BYTE_ORDER_MARKS = { efbbbf: 'utf-8', fffe: 'utf-16le', feff: 'utf-16be' };
const JSON_STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

const contentTypeOf = ({ headers }: OutboundResponse): string => headers['content-type']?.[0] ?? '';

/** By the byte order mark, else the header's charset, else the XML declaration. */
function statedEncoding(answer: OutboundResponse): string | undefined {
  const start = answer.body.toString('hex', 0, 3);
  const charset =
    Object.entries(BYTE_ORDER_MARKS).find(([mark]) => start.startsWith(mark))?.[1] ??
    /charset="?([\w-]+)/i.exec(contentTypeOf(answer))?.[1] ??
    /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(answer.body.toString('latin1', 0, 200))?.[1];
  return charset && iconv.encodingExists(charset) ? charset : undefined;
}

export const bodyText = (answer: OutboundResponse): string =>
  iconv.decode(answer.body, statedEncoding(answer) ?? 'utf-8');

/** An integer too long for a JavaScript number is most often an id, so it is kept as text and not rounded. */
function parseJson(text: string): unknown {
  if (!/[:,[]\s*-?\d{16}/.test(text)) return JSON.parse(text);
  const isUnsafe = (token: string) => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
  return JSON.parse(text.replace(JSON_STRING_OR_NUMBER, (token) => (isUnsafe(token) ? `"${token}"` : token)));
}

/** One answer goes to many callers, so none of them may change it. */
function freezeDeeply(data: unknown): unknown {
  if (typeof data === 'object' && data !== null) Object.values(data).forEach(freezeDeeply);
  return Object.freeze(data);
}

/** The content decides the format, since backends often mislabel it. An empty body is `null`. */
export function readBody(peer: string, answer: OutboundResponse): Resource {
  const text = bodyText(answer).trim();
  if (/^(<!doctype html|<html)/i.test(text)) {
    throw new StoregraphError('UPSTREAM_FAILED', `${peer} sent a web page, not JSON or XML.`);
  }
  if (/^utf-?8$/i.test(statedEncoding(answer) ?? 'utf-8') && !isUtf8(answer.body)) {
    throw new StoregraphError(
      'UPSTREAM_FAILED',
      `${peer} sent text that is not UTF-8, and named no other charset.`,
    );
  }
  const format = text.startsWith('<') ? 'xml' : 'json';
  try {
    const data = format === 'xml' ? parseXml(text) : parseJson(text || 'null');
    return new Resource(freezeDeeply(data), { peer, format });
  } catch (cause) {
    const message = `${peer} sent ${format.toUpperCase()} that cannot be read.`;
    throw new StoregraphError('UPSTREAM_FAILED', message, { cause });
  }
}

/** The status says that a write was carried out, so a body such as `OK` is no failure. It is given as text. */
export function readReceipt(peer: string, answer: OutboundResponse): Resource {
  try {
    return readBody(peer, answer);
  } catch {
    return new Resource(bodyText(answer).trim(), { peer, format: 'json' });
  }
}
