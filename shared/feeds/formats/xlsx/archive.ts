import type { Readable } from 'node:stream';
import sax from 'sax';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { messageOf } from '../../../errors.js';
import { FeedError } from '../../errors.js';
import { inMebibytes, LIMITS } from '../../limits.js';
import type { FeedSettings } from '../../settings.js';

/** Names come without their namespace prefix. */
export interface XmlVisitor {
  open(name: string, attributes: Readonly<Record<string, string>>): void;
  text?(text: string): void;
  close?(name: string): void;
}

const MAX_ENTRIES = 10_000;

const damaged = (error: unknown): FeedError =>
  error instanceof FeedError
    ? error
    : new FeedError(
        'UNREADABLE_FILE',
        `The workbook or zip archive is damaged or cut off (${messageOf(error).split('\n')[0]}). Send it again.`,
      );

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

function listEntries(zip: ZipFile): Promise<Map<string, Entry>> {
  if (zip.entryCount > MAX_ENTRIES)
    throw new FeedError('LIMIT_EXCEEDED', `The archive holds over ${MAX_ENTRIES} files.`);
  const entries = new Map<string, Entry>();
  return new Promise((resolve, reject) => {
    zip.on('entry', (entry: Entry) => {
      entries.set(entry.fileName.toLowerCase(), entry);
      zip.readEntry();
    });
    zip.on('end', () => resolve(entries)).on('error', reject);
    zip.readEntry();
  });
}

/** The XML parts of a zip file, streamed within the limits on unpacked size. */
export class Archive {
  readonly #zip: ZipFile;
  readonly #entries: ReadonlyMap<string, Entry>;
  readonly #maxMiB: number;
  #unpacked = 0;
  #packed = 0;

  static async open(file: string, { maxUnpackedMiB }: FeedSettings): Promise<Archive> {
    let zip: ZipFile | undefined;
    try {
      zip = await new Promise<ZipFile>((resolve, reject) => {
        yauzl.open(file, { lazyEntries: true, autoClose: false }, (error, it) =>
          error ? reject(error) : resolve(it),
        );
      });
      return new Archive(zip, await listEntries(zip), maxUnpackedMiB);
    } catch (error) {
      zip?.close();
      throw damaged(error);
    }
  }

  private constructor(zip: ZipFile, entries: ReadonlyMap<string, Entry>, maxMiB: number) {
    this.#zip = zip;
    this.#entries = entries;
    this.#maxMiB = maxMiB;
  }

  has(path: string): boolean {
    return this.#entries.has(path.toLowerCase());
  }

  /** Yields after each chunk, so that the caller can take what the visitor has gathered. A missing part is empty. */
  async *parse(path: string, visitor: XmlVisitor): AsyncGenerator<void> {
    const entry = this.#entries.get(path.toLowerCase());
    if (!entry) return;
    this.#count(entry);
    let depth = 0;
    const parser = sax.parser(true);
    parser.onopentag = ({ name, attributes }) => {
      if (++depth > LIMITS.nesting)
        throw new FeedError(
          'LIMIT_EXCEEDED',
          `The workbook's XML is nested over ${LIMITS.nesting} levels deep.`,
        );
      const named = Object.entries(attributes).map(([key, value]) => [localName(key), String(value)]);
      visitor.open(localName(name), Object.fromEntries(named));
    };
    parser.onclosetag = (name) => {
      depth--;
      visitor.close?.(localName(name));
    };
    parser.ontext = parser.oncdata = (text) => visitor.text?.(text);
    parser.onerror = (error) => {
      throw error;
    };
    try {
      const stream = await new Promise<Readable>((resolve, reject) => {
        this.#zip.openReadStream(entry, (error, it) => (error ? reject(error) : resolve(it)));
      });
      for await (const text of stream.setEncoding('utf8')) {
        parser.write(text);
        yield;
      }
      parser.close();
    } catch (error) {
      throw damaged(error);
    }
  }

  /** For a part whose contents stay in memory. */
  async parseSmall(path: string, visitor: XmlVisitor): Promise<void> {
    if ((this.#entries.get(path.toLowerCase())?.uncompressedSize ?? 0) > LIMITS.recordLength)
      throw new FeedError(
        'LIMIT_EXCEEDED',
        `The workbook's ${path} is over ${inMebibytes(LIMITS.recordLength)}. Save the sheet as CSV.`,
      );
    for await (const _ of this.parse(path, visitor));
  }

  close(): void {
    this.#zip.close();
  }

  /** The stated sizes can be trusted, as the stream of an entry fails once it passes its own. */
  #count({ uncompressedSize, compressedSize }: Entry): void {
    this.#unpacked += uncompressedSize;
    this.#packed += compressedSize;
    if (this.#unpacked > this.#maxMiB * 2 ** 20)
      throw new FeedError(
        'LIMIT_EXCEEDED',
        `The workbook is over ${this.#maxMiB} MiB unpacked. Split it, or raise feeds.maxUnpackedMiB.`,
      );
    if (this.#unpacked > Math.max(LIMITS.freelyUnpackedBytes, this.#packed * LIMITS.compressionRatio))
      throw new FeedError(
        'LIMIT_EXCEEDED',
        `The workbook unpacks to over ${LIMITS.compressionRatio} times its size. Save the sheet as CSV.`,
      );
  }
}
