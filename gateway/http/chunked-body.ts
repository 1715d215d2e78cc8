import type { FastifyReply } from 'fastify';

/** Below this many bytes for each chunk, one copy costs less than keeping and writing the chunks. */
const MIN_MEAN_CHUNK_BYTES = 1024;

/**
 * A body whose chunks belong to others, such as the item cache. Most answers are never asked for twice, and a copy of
 * each in the response cache would have V8 run a full garbage collection every few hundred requests.
 */
export class ChunkedBody {
  readonly length: number;
  #chunks: readonly Buffer[];

  /** No chunk may be a slice of Node's shared pool, all of which a cache would keep alive. */
  constructor(chunks: readonly Buffer[]) {
    this.#chunks = chunks;
    this.length = chunks.reduce((sum, { length }) => sum + length, 0);
    if (this.length < chunks.length * MIN_MEAN_CHUNK_BYTES) this.join();
  }

  /** The body in one buffer, which from then on takes the place of the chunks. */
  join(): Buffer {
    const joined = this.toBuffer();
    if (this.#chunks.length !== 1) this.#chunks = [joined];
    return joined;
  }

  toBuffer(): Buffer {
    const first = this.#chunks[0];
    if (first && this.#chunks.length === 1) return first;
    const buffer = Buffer.allocUnsafeSlow(this.length);
    let at = 0;
    for (const chunk of this.#chunks) at += chunk.copy(buffer, at);
    return buffer;
  }

  /** Node gathers the writes of one tick into a single `writev`, so nothing is copied. */
  send(reply: FastifyReply): FastifyReply {
    if (this.#chunks.length === 1) return reply.send(this.#chunks[0]);
    const { raw } = reply.header('content-length', this.length).hijack();
    for (const [name, value] of Object.entries(reply.getHeaders()))
      if (value !== undefined) raw.setHeader(name, value);
    for (const chunk of this.#chunks) raw.write(chunk);
    raw.end();
    return reply;
  }
}

/** A small buffer is a slice of Node's shared pool, all of which it would keep alive. */
export function ownCopy(bytes: Buffer): Buffer {
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  bytes.copy(copy);
  return copy;
}

/** UTF-8, outside Node's shared pool. */
export function encode(text: string): Buffer {
  const bytes = Buffer.allocUnsafeSlow(Buffer.byteLength(text));
  bytes.write(text);
  return bytes;
}
