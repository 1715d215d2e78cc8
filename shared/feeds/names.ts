import { describeValue, FeedError } from './errors.js';
import { LIMITS } from './limits.js';

const UNSTORABLE = /[\p{Cc}\p{Cs}]/u;

/** Checks an id or an attribute name, wherever in a feed it stands. */
export function checkName(name: string, what: string): string {
  if (name.length > LIMITS.nameLength / 3 && Buffer.byteLength(name) > LIMITS.nameLength) {
    throw new FeedError(
      'LIMIT_EXCEEDED',
      `The ${what} ${describeValue(name)} is over ${LIMITS.nameLength} bytes long.`,
    );
  }
  if (name.trim() === '') throw new FeedError('INVALID_PATH', `The ${what} is empty.`);
  if (UNSTORABLE.test(name))
    throw new FeedError(
      'INVALID_PATH',
      `The ${what} ${describeValue(name)} holds a control character. Remove it.`,
    );
  return name;
}

/** Memoized, since every row of a table folds the same few names. */
const FOLDED = new Map<string, string>();
const MAX_FOLDED = 5000;

/** `Sale Price`, `sale_Price` and `salePrice` are one name. */
export function foldName(name: string): string {
  const folded = FOLDED.get(name) ?? name.toLowerCase().replace(/[\s_-]+/g, '');
  if (FOLDED.size < MAX_FOLDED && name.length <= LIMITS.nameLength) FOLDED.set(name, folded);
  return folded;
}

/** `unitCost (net)` gives ` unit cost net `, in which a pattern finds whole words between spaces. */
export function spacedWords(name: string): string {
  const spaced = name.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ').toLowerCase();
  return ` ${spaced.replace(/[^\p{L}\p{M}]+/gu, ' ').trim()} `;
}
