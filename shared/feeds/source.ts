import { createReadStream } from 'node:fs';
import { messageOf, systemCodeOf } from '../errors.js';
import { FeedError } from './errors.js';

/** The bytes of one feed, in any supported format. */
export interface FeedSource {
  /** Names the source in reports. */
  readonly name: string;
  /** Called once. */
  open(): AsyncIterable<Uint8Array>;
}

const CHUNK_BYTES = 64 * 1024;

const CAUSES = new Map([
  ['ENOENT', 'there is no such file'],
  ['EISDIR', 'it is a folder. Name the files in it'],
  ['EACCES', 'permission is denied'],
]);

export function fileSource(path: string): FeedSource {
  return {
    name: path,
    async *open() {
      try {
        yield* createReadStream(path, { highWaterMark: CHUNK_BYTES });
      } catch (error) {
        const cause = CAUSES.get(systemCodeOf(error) ?? '') ?? messageOf(error);
        throw new FeedError('UNREADABLE_FILE', `Cannot read ${path}: ${cause}.`);
      }
    },
  };
}

export function memorySource(name: string, content: string | Uint8Array): FeedSource {
  return {
    name,
    async *open() {
      const bytes = typeof content === 'string' ? Buffer.from(content) : content;
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
    },
  };
}
