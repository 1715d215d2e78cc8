import { describeValue, FeedError } from '../errors.js';
import { inMebibytes, LIMITS } from '../limits.js';
import { countLines, growingChunks } from './chunks.js';
import { brokenOperation, measureObject, parseObject, parseStrictly } from './json-value.js';
import type { FormatReader, ReadResult } from './reader.js';

/** Between operations. Joined files leave byte-order marks there, and DOS tools an end-of-file mark. */
const FILLER = new Set([' ', '\t', ',', '\ufeff', '\u00a0', '\x1a', '\x1e']);

/**
 * Splits JSON Lines, an array, and concatenated or pretty-printed objects alike: all are objects with
 * filler between them. After a broken object, parsing resumes at the next.
 */
class Splitter {
  #text = '';
  #at = 0;
  #line = 1;
  #openArrays = 0;
  /** Only the first object of a line can be the whole line. */
  #lineIsFresh = true;
  #results: ReadResult[] = [];

  get unread(): number {
    return this.#text.length - this.#at;
  }

  /** Takes more text, and returns the operations that it completes. */
  read(more: string, isLast: boolean): ReadResult[] {
    this.#text = [this.#text.slice(this.#at), more].join('');
    this.#at = 0;
    this.#results = [];
    while (this.unread > 0 && this.#step(isLast));
    this.#checkLength(this.unread);
    return this.#results;
  }

  end(): void {
    if (this.#openArrays === 0) return;
    throw new FeedError('INVALID_SYNTAX', 'The array is never closed. Was the file cut off?', this.#line);
  }

  /** Returns false when it needs more text. */
  #step(isLast: boolean): boolean {
    const char = this.#text.charAt(this.#at);
    if (char === '{') return this.#readLine() || this.#readObject(isLast);
    if (char === '\n') {
      this.#line++;
      this.#lineIsFresh = true;
    } else if (char === '[') {
      if (++this.#openArrays > LIMITS.nesting) {
        throw new FeedError(
          'LIMIT_EXCEEDED',
          `Arrays are nested over ${LIMITS.nesting} levels deep.`,
          this.#line,
        );
      }
    } else if (char === ']' && this.#openArrays > 0) this.#openArrays--;
    else if (!FILLER.has(char)) return this.#skipOther(isLast);
    this.#at++;
    return true;
  }

  /** The fast path: a line that is one operation in strict JSON. */
  #readLine(): boolean {
    if (!this.#lineIsFresh) return false;
    const lineEnd = this.#text.indexOf('\n', this.#at);
    const end = this.#text[lineEnd - 1] === ',' ? lineEnd - 1 : lineEnd;
    if (this.#text[end - 1] !== '}') return false;
    this.#checkLength(end - this.#at);
    const operation = parseStrictly(this.#text.slice(this.#at, end));
    if (operation === undefined) return false;
    this.#results.push({ line: this.#line, operation });
    this.#at = end;
    return true;
  }

  #readObject(isLast: boolean): boolean {
    const extent = measureObject(this.#text, this.#at);
    if (!extent && !isLast) return false;
    const line = this.#line;
    const text = this.#take(extent?.end ?? this.#text.length);
    const result = parseObject(text.trimEnd(), line, extent?.depth ?? text.split(/[{[]/, 1000).length);
    this.#results.push(extent || text.endsWith('\n') ? result : { ...result, cutOff: true });
    return true;
  }

  /** Skips a comment, or reports anything else up to the end of its line or the next object in an array. */
  #skipOther(isLast: boolean): boolean {
    const [line, isBlock] = [this.#line, this.#text.startsWith('/*', this.#at)];
    const isComment = isBlock || this.#text.startsWith('//', this.#at);
    const stop = isBlock ? /(?<=\*\/)/g : !isComment && this.#openArrays > 0 ? /[\n{\]]/g : /\n/g;
    stop.lastIndex = this.#at + 1;
    const end = stop.exec(this.#text)?.index;
    if (end === undefined && !isLast) return false;
    if (end === undefined && isBlock)
      throw new FeedError('INVALID_SYNTAX', 'This comment is never closed.', line);

    const text = this.#take(end ?? this.#text.length);
    if (isComment) return true;
    const message = `Expected an operation such as {"op":"add",…}, but found ${describeValue(text)}. Remove it.`;
    this.#results.push(brokenOperation(text, line, new FeedError('INVALID_SYNTAX', message)));
    return true;
  }

  #take(end: number): string {
    this.#checkLength(end - this.#at);
    const text = this.#text.slice(this.#at, end);
    this.#at = end;
    this.#line += countLines(text);
    this.#lineIsFresh = false;
    return text;
  }

  #checkLength(length: number): void {
    if (length <= LIMITS.recordLength) return;
    const message = `This operation is over ${inMebibytes(LIMITS.recordLength)} long. Is a quote or a brace left open?`;
    throw new FeedError('LIMIT_EXCEEDED', message, this.#line);
  }
}

export const readJson: FormatReader = async function* (text) {
  const splitter = new Splitter();
  for await (const chunk of growingChunks(text, () => splitter.unread)) yield splitter.read(chunk, false);
  yield splitter.read('', true);
  splitter.end();
};
