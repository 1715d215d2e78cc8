/** Reads ahead until the chunks hold `length` units. `all` then gives every chunk, those included. */
export async function peek<Chunk extends { length: number }>(
  chunks: AsyncIterable<Chunk>,
  length: number,
): Promise<{ head: Chunk[]; all: AsyncIterable<Chunk>; close(): Promise<unknown> }> {
  const iterator = chunks[Symbol.asyncIterator]();
  const head: Chunk[] = [];
  for (let read = 0; read < length; ) {
    const next = await iterator.next();
    if (next.done) break;
    head.push(next.value);
    read += next.value.length;
  }
  async function* all(): AsyncGenerator<Chunk> {
    yield* head;
    for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
  }
  return { head, all: all(), close: async () => iterator.return?.() };
}

/**
 * For a reader that scans an unfinished record again from its start: holds text back until there is as much
 * as the reader has `unread`, so that a long record costs linear time.
 */
export async function* growingChunks(
  text: AsyncIterable<string>,
  unread: () => number,
): AsyncGenerator<string> {
  let waiting = '';
  for await (const chunk of text) {
    waiting += chunk;
    if (waiting.length < unread()) continue;
    yield waiting;
    waiting = '';
  }
  yield waiting;
}

/** How many line ends a text holds. */
export function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
