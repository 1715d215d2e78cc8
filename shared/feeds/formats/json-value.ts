import { getNodeValue, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { describeValue, FeedError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { countLines } from './chunks.js';
import type { ReadResult } from './reader.js';

/** Where an object ends in its text, and how deep it goes. */
export interface Extent {
  readonly end: number;
  readonly depth: number;
}

/** A bracket, a line end, or the start of a string or comment. */
const TOKEN = /["{}[\]\n]|\/[/*]/g;
const STRING_STOP = /["\\\n]/g;
const NEXT_OPERATION = /[ \t]*\{\s*"op"\s*:|\{\s*"(?:path|value)"\s*:/y;
const PATH = /"path"\s*:\s*("(?:[^"\\\n]|\\.){1,2000}")/;

function endOfString(text: string, from: number): number {
  for (STRING_STOP.lastIndex = from; STRING_STOP.test(text); STRING_STOP.lastIndex++) {
    const stop = STRING_STOP.lastIndex - 1;
    if (text[stop] === '"') return stop + 1;
    if (text[stop] === '\n') return stop;
    if (text[stop + 1] === '\n') return stop + 1;
  }
  return text.length;
}

/** Whether the line after `lineEnd` opens another operation, which shows that the one before is broken. */
function startsAnother(text: string, lineEnd: number): boolean {
  NEXT_OPERATION.lastIndex = lineEnd + 1;
  if (NEXT_OPERATION.test(text)) return true;
  return (
    text[lineEnd + 1] === '{' && !/[:,[]\s*$|\/[/*]/.test(text.slice(Math.max(0, lineEnd - 200), lineEnd))
  );
}

/** Finds the end of the object at `start`, or undefined if the text ends first. */
export function measureObject(text: string, start: number): Extent | undefined {
  let [open, depth] = [0, 0];
  for (TOKEN.lastIndex = start; TOKEN.test(text); ) {
    const at = TOKEN.lastIndex - 1;
    const token = text[at];
    if (token === '"') TOKEN.lastIndex = endOfString(text, at + 1);
    else if (token === '{' || token === '[') depth = Math.max(depth, ++open);
    else if (token === '}' || token === ']') {
      if (--open === 0) return { end: at + 1, depth };
    } else if (token === '\n') {
      if (startsAnother(text, at)) return { end: at, depth };
    } else {
      const close = text.indexOf(token === '/' ? '\n' : '*/', at + 1);
      if (close === -1) return undefined;
      TOKEN.lastIndex = token === '/' ? close : close + 2;
    }
  }
  return undefined;
}

export function parseStrictly(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function brokenOperation(text: string, line: number, error: FeedError): ReadResult {
  const path = parseStrictly(PATH.exec(text)?.[1] ?? '');
  return { line, error, path: typeof path === 'string' ? path : undefined };
}

function syntaxError(text: string, line: number, { error, offset }: ParseError): FeedError {
  const cause = printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  const near = text.slice(offset, offset + 30).split('\n')[0];
  const fix = /^[“”‘’']/.test(near ?? '') ? 'Put text in straight double quotes.' : 'Correct the JSON.';
  const message = `This is not valid JSON: ${cause} at ${near ? describeValue(near) : 'the end'}. ${fix}`;
  return new FeedError('INVALID_SYNTAX', message, line + countLines(text.slice(0, offset)));
}

/** Parses one object, allowing comments and trailing commas. */
export function parseObject(text: string, line: number, depth: number): ReadResult {
  // The record's own structure takes a few levels, and the lenient parser is recursive.
  if (depth > LIMITS.nesting * 2) {
    const message = `This operation is nested over ${LIMITS.nesting} levels deep. Flatten it.`;
    return brokenOperation(text, line, new FeedError('LIMIT_EXCEEDED', message));
  }
  const operation = parseStrictly(text);
  if (operation !== undefined) return { line, operation };

  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (errors[0]) return brokenOperation(text, line, syntaxError(text, line, errors[0]));
  return { line, operation: tree && getNodeValue(tree) };
}
