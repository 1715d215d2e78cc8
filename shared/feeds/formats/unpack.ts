import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { messageOf, systemCodeOf } from '../../errors.js';
import { FeedError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { FeedSettings } from '../settings.js';
import { peek } from './chunks.js';

type Bytes = AsyncIterable<Uint8Array>;

const GZIP = '1f8b';
const NOT_TEXT = new Map([
  [
    'd0cf11e0',
    'This is an .xls workbook, or one with a password. Save the sheet as .xlsx or CSV, and import that.',
  ],
  ['25504446', 'This is a PDF, not a feed.'],
]);

async function* gunzip(packed: Bytes): Bytes {
  const unpacker = createGunzip({ chunkSize: 64 * 1024 });
  let size = 0;
  try {
    // A failure on either side surfaces in the loop.
    for await (const chunk of pipeline(Readable.from(packed, { highWaterMark: 1 }), unpacker, () => {})) {
      size += chunk.length;
      if (size > LIMITS.freelyUnpackedBytes && size > unpacker.bytesWritten * LIMITS.compressionRatio) {
        const message = `The gzip data unpacks to over ${LIMITS.compressionRatio} times its size. Send it unpacked.`;
        throw new FeedError('LIMIT_EXCEEDED', message);
      }
      yield chunk;
    }
  } catch (error) {
    if (!systemCodeOf(error)?.startsWith('Z_')) throw error;
    throw new FeedError(
      'UNREADABLE_FILE',
      `The gzip data is damaged or cut off (${messageOf(error)}). Send it again.`,
    );
  }
}

/** The bytes of a feed, unpacked if they are gzipped, and refused past the size limit. */
export async function* unpack(bytes: Bytes, { maxUnpackedMiB }: FeedSettings): Bytes {
  const { head, all, close } = await peek(bytes, 4);
  try {
    const signature = Buffer.concat(head).toString('hex', 0, 4);
    const refusal = NOT_TEXT.get(signature);
    if (refusal) throw new FeedError('UNKNOWN_FORMAT', refusal);

    let size = 0;
    for await (const chunk of signature.startsWith(GZIP) ? gunzip(all) : all) {
      size += chunk.length;
      if (size > maxUnpackedMiB * 2 ** 20) {
        const fix = 'Split it, or raise feeds.maxUnpackedMiB.';
        throw new FeedError('LIMIT_EXCEEDED', `The feed is over ${maxUnpackedMiB} MiB unpacked. ${fix}`);
      }
      yield chunk;
    }
  } finally {
    await close();
  }
}
