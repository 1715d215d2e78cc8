import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import type { Warn } from '../errors.js';
import { peek } from './chunks.js';
import type { ReadContext } from './reader.js';

type DecodeContext = Pick<ReadContext, 'settings' | 'warn'>;

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

const HEAD_BYTES = 256;
const MAX_HELD_BYTES = 4096;

/** By byte-order mark, or else by where an ASCII first character leaves its zero bytes. */
const WIDE_ENCODINGS = [
  [/^(fffe0000|..000000)/, 'utf-32le'],
  [/^(0000feff|000000..)/, 'utf-32be'],
  [/^(fffe|..00)/, 'utf-16le'],
  [/^(feff|00..)/, 'utf-16be'],
] as const;

const XML_ENCODING = /^<\?xml[^>]*\sencoding=["']([\w-]+)["']/;

const ASCII_OR_NOT = /[\0-\x7f]+|[\x80-\xff]+/g;

/** Where to cut so that no character is split. No code page uses a byte below `0` inside a character. */
function lastBoundary(bytes: Buffer): number {
  const safe = bytes.findLastIndex((byte) => byte < 0x30) + 1;
  if (bytes.length - safe < MAX_HELD_BYTES) return safe;
  return Math.max(
    safe,
    bytes.findLastIndex((byte) => byte < 0x80 || byte >= 0xc0),
  );
}

/** Decides line by line, since a file that was joined from two may hold both encodings. */
function utf8Or(codePage: string, warn: Warn): Decoder {
  let held: Buffer = Buffer.alloc(0);

  function decodeLine(line: Buffer): string {
    if (isUtf8(line)) return line.toString();
    // A stray byte must not garble a line that is otherwise UTF-8.
    const runs = (line.toString('latin1').match(ASCII_OR_NOT) ?? []).map((run) => Buffer.from(run, 'latin1'));
    const accented = runs.filter((run) => !isAscii(run));
    const parts = accented.filter((run) => isUtf8(run)).length > accented.length / 2 ? runs : [line];
    const text = parts
      .map((part) => (isUtf8(part) ? part.toString() : iconv.decode(part, codePage)))
      .join('');
    warn('NOT_UTF8', `${codePage}: ${/[\w ]{0,20}[^\0-\x7f].{0,20}/.exec(text)?.[0].trim()}`);
    return text;
  }

  function decode(bytes: Buffer): string {
    if (isAscii(bytes)) return bytes.toString('latin1');
    if (isUtf8(bytes)) return bytes.toString();
    const lines = bytes.toString('latin1').split('\n');
    return lines.map((line) => decodeLine(Buffer.from(line, 'latin1'))).join('\n');
  }

  return {
    write(chunk) {
      const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
      const boundary = lastBoundary(bytes);
      held = bytes.subarray(boundary);
      return decode(bytes.subarray(0, boundary));
    },
    end: () => decode(held),
  };
}

function decoderFor(head: Buffer, { settings, warn }: DecodeContext): Decoder {
  const signature = head.toString('hex', 0, 4);
  const wide = WIDE_ENCODINGS.find(([pattern]) => pattern.test(signature));
  if (wide) return iconv.getDecoder(wide[1]);

  // A file that was saved again often keeps a Unicode or Latin-1 declaration that is no longer true.
  const declared = XML_ENCODING.exec(head.toString('latin1', 0, HEAD_BYTES))?.[1] ?? 'utf-8';
  const trusted = !/^(utf|iso-8859-1$|windows-1252|(us-)?ascii)/i.test(declared);
  return trusted && iconv.encodingExists(declared)
    ? iconv.getDecoder(declared)
    : utf8Or(settings.codePage, warn);
}

/** The text of a file, without its byte-order mark, and with every line end as `\n`. */
export async function* decode(
  bytes: AsyncIterable<Uint8Array>,
  context: DecodeContext,
): AsyncGenerator<string> {
  const { head, all, close } = await peek(bytes, HEAD_BYTES);
  let [started, afterReturn] = [false, false];

  function tidy(text: string): string {
    if (text === '') return text;
    const skipped = started ? afterReturn && text.startsWith('\n') : text.startsWith('\ufeff');
    [started, afterReturn] = [true, text.endsWith('\r')];
    const rest = skipped ? text.slice(1) : text;
    return rest.includes('\r') ? rest.replace(/\r\n?/g, '\n') : rest;
  }

  try {
    const decoder = decoderFor(Buffer.concat(head), context);
    for await (const chunk of all) {
      yield tidy(decoder.write(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length)));
    }
    yield tidy(decoder.end() ?? '');
  } finally {
    await close();
  }
}
