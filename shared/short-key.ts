import { hash } from 'node:crypto';

const MAX_LENGTH = 200;

/** Stands for a client's JSON value in a cache key: its text, or a digest of that when it is long. */
export function shortKey(value: unknown): string {
  const json = JSON.stringify(value);
  return json.length > MAX_LENGTH ? hash('sha256', json, 'base64url') : json;
}
