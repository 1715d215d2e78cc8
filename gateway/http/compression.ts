import { promisify } from 'node:util';
import { brotliCompress, brotliCompressSync, constants, gzip, gzipSync } from 'node:zlib';
import { LRUCache } from 'lru-cache';
import Negotiator from 'negotiator';

/** In order of preference, which is by cost. docs/performance.md compares the levels. */
const ENCODINGS = ['br', 'gzip'] as const;
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 0 } };
const GZIP = { level: 3 };

export type Encoding = (typeof ENCODINGS)[number];

const MIN_BYTES = 1024;

/** Below this, the trip to a worker thread costs more than it frees. */
const MIN_ASYNC_BYTES = 2 ** 20;

const negotiated = new LRUCache<string, Encoding | 'identity'>({
  max: 100,
  memoMethod(header) {
    const accepted = new Negotiator({ headers: { 'accept-encoding': header } }).encodings([...ENCODINGS]);
    return ENCODINGS.find((encoding) => accepted.includes(encoding)) ?? 'identity';
  },
});

/** Undefined when the body is to be sent as it is. */
export function encodingFor(byteLength: number, acceptEncoding: string | undefined): Encoding | undefined {
  if (!acceptEncoding || byteLength < MIN_BYTES) return undefined;
  const encoding = negotiated.get(acceptEncoding) ?? negotiated.memo(acceptEncoding);
  return encoding === 'identity' ? undefined : encoding;
}

export function compress(body: Buffer, encoding: Encoding): Buffer | Promise<Buffer> {
  if (body.length < MIN_ASYNC_BYTES)
    return encoding === 'br' ? brotliCompressSync(body, BROTLI) : gzipSync(body, GZIP);
  return encoding === 'br' ? promisify(brotliCompress)(body, BROTLI) : promisify(gzip)(body, GZIP);
}
