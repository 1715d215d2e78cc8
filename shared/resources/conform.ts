import type { z } from 'zod';
import { isObject } from '../is-object.js';
import { TEXT, textOf } from './xml.js';

const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

/** The XML value as the expected type, or as it is when it has no such result. */
function readAs(expected: string, value: unknown): unknown {
  if (value === null) return expected === 'array' ? [] : undefined;
  if (expected === 'array') return value === undefined || value === '' ? [] : [value];
  if (expected === 'object') return typeof value === 'string' ? { [TEXT]: value } : value;
  const text = textOf(value);
  if (text === undefined) return value;
  if (expected === 'string') return text;
  if (text === '') return undefined;
  if (expected === 'number' && Number.isFinite(Number(text))) return Number(text);
  return expected === 'boolean' ? (BOOLEANS.get(text) ?? value) : value;
}

/** Returns whether it changed anything. */
function correct(holder: unknown, [step, ...rest]: readonly PropertyKey[], expected: string): boolean {
  if (step === undefined || !(isObject(holder) || Array.isArray(holder))) return false;
  const value: unknown = Reflect.get(holder, step);
  if (rest.length > 0) return correct(value, rest, expected);
  const corrected = readAs(expected, value);
  return corrected !== value && Reflect.set(holder, step, corrected);
}

/** Each round can uncover the level below it. The bound is for schemas that no value satisfies. */
const MAX_ROUNDS = 32;

/**
 * Parses XML content, which has no numbers, booleans or lists of one. Wherever the schema objects to a type,
 * the value is read as the type that it wants, so one schema serves a backend's JSON and its XML.
 */
export function conform<T>(schema: z.ZodType<T>, data: unknown): z.ZodSafeParseResult<T> {
  const holder = { root: structuredClone(data) };
  for (let round = 1; ; round++) {
    const result = schema.safeParse(holder.root);
    const corrections = (result.error?.issues ?? []).filter(
      (issue) => issue.code === 'invalid_type' && correct(holder, ['root', ...issue.path], issue.expected),
    );
    if (corrections.length === 0 || round === MAX_ROUNDS) return result;
  }
}
