import { isObject } from '../../is-object.js';
import { describeValue, FeedError } from '../errors.js';
import { inKibibytes, LIMITS } from '../limits.js';
import { type Attributes, type AttributeValue, put, type Scalar } from '../record.js';
import type { NormalizeContext } from './context.js';

type Normalized = Record<string, AttributeValue>;

const isBlank = (value: unknown): boolean =>
  value === null || value === undefined || (typeof value === 'string' && value.trim() === '');

function isScalar(value: unknown): value is Scalar {
  return typeof value === 'string' || typeof value === 'boolean' || typeof value === 'number';
}

function checkScalar(name: string, value: unknown, { kind }: NormalizeContext): void {
  if (typeof value === 'number' && !Number.isFinite(value)) {
    throw new FeedError('INVALID_VALUE', `${name} is too large for a number. Send it as text.`);
  }
  if (
    kind === 'articles' &&
    typeof value === 'string' &&
    Buffer.byteLength(value) > LIMITS.articleValueBytes
  ) {
    const limit = inKibibytes(LIMITS.articleValueBytes);
    throw new FeedError(
      'LIMIT_EXCEEDED',
      `${name} is over ${limit}. Shorten it, or send it as a list of parts.`,
    );
  }
}

/** Gathers the members of objects by key: `[{ w: 1 }, { w: 2 }]` gives `w: [1, 2]`. */
function membersOf(objects: readonly Record<string, unknown>[]): Map<string, unknown[]> {
  const members = new Map<string, unknown[]>();
  for (const [key, value] of objects.flatMap((object) => Object.entries(object))) {
    const values = members.get(key);
    if (values) values.push(value);
    else members.set(key, [value]);
  }
  return members;
}

function addList(
  to: Normalized,
  name: string,
  list: readonly unknown[],
  context: NormalizeContext,
  depth: number,
): void {
  const elements = list.some(Array.isArray) ? list.flat(LIMITS.nesting) : list;
  const scalars = elements.filter((element): element is Scalar => isScalar(element) && !isBlank(element));
  if (scalars.length < elements.length || elements.length === 0) {
    if (elements.some(Array.isArray)) throw tooDeep(name);
    const members = membersOf(elements.filter(isObject));
    context.warn(members.size > 0 ? 'FLATTENED_OBJECT' : 'EMPTY_VALUE', name);
    for (const [key, values] of members) add(to, `${name}.${key}`, values, context, depth + 1);
  }
  if (scalars.length === 0) return;

  for (const scalar of scalars) checkScalar(name, scalar, context);
  const mixed = scalars.some((scalar) => typeof scalar !== typeof scalars[0]);
  if (mixed) context.warn('CONVERTED_VALUE', `${name}: a list of mixed types`);
  put(to, name, mixed ? scalars.map(String) : scalars);
}

const tooDeep = (name: string) =>
  new FeedError(
    'LIMIT_EXCEEDED',
    `${describeValue(name)} is nested over ${LIMITS.nesting} levels deep. Flatten it.`,
  );

function add(to: Normalized, given: string, value: unknown, context: NormalizeContext, depth: number): void {
  if (depth > LIMITS.nesting) throw tooDeep(given);
  const { storedAs: name, convert, configured, irregular } = context.ruleFor(given);
  if (isBlank(value)) {
    context.warn('EMPTY_VALUE', given);
    return;
  }
  if (irregular && depth === 0) context.warn('IRREGULAR_NAME', name);
  if (name !== given && !configured) context.warn('RENAMED_ATTRIBUTE', `${given} as ${name}`);

  if (convert) {
    const converted = convert(name, value, context);
    checkScalar(name, converted, context);
    if (converted !== undefined) put(to, name, converted);
  } else if (isScalar(value)) {
    checkScalar(name, value, context);
    put(to, name, value);
  } else if (Array.isArray(value)) {
    addList(to, name, value, context, depth);
  } else if (isObject(value)) {
    context.warn('FLATTENED_OBJECT', name);
    for (const key of countedKeys(value)) add(to, `${name}.${key}`, value[key], context, depth + 1);
  }
}

function countedKeys(attributes: object): string[] {
  const keys = Object.keys(attributes);
  if (keys.length <= LIMITS.attributes) return keys;
  throw new FeedError(
    'LIMIT_EXCEEDED',
    `There are ${keys.length} attributes, and the limit is ${LIMITS.attributes}.`,
  );
}

/** What one attribute of a feed is stored as: nothing if it is empty, and several if it is an object. */
export function normalizeAttribute(name: string, value: unknown, context: NormalizeContext): Attributes {
  const normalized: Normalized = {};
  add(normalized, name, value, context, 0);
  return normalized;
}

export function normalizeAttributes(value: unknown, context: NormalizeContext): Attributes {
  if (!isObject(value)) {
    throw new FeedError(
      'INVALID_VALUE',
      `attributes must be an object of names and values, not ${describeValue(value)}.`,
    );
  }
  const normalized: Normalized = {};
  let nested = false;
  for (const name of countedKeys(value)) {
    const member = value[name];
    const { storedAs, configured } = context.ruleFor(name);
    // Of two names for one attribute, the one in the settings wins, and otherwise the exact spelling.
    const hasExactName =
      storedAs !== name &&
      Object.hasOwn(value, storedAs) &&
      !isBlank(value[storedAs]) &&
      context.storedName(storedAs) === storedAs;
    if (hasExactName && !configured) context.warn('IGNORED_FIELD', `${name}, beside ${storedAs}`);
    else if (storedAs !== name || !Object.hasOwn(normalized, name)) add(normalized, name, member, context, 0);
    nested ||= typeof member === 'object';
  }
  if (nested) countedKeys(normalized);

  const { price, sale_price: sale } = normalized;
  if (typeof price === 'number' && typeof sale === 'number') {
    if (sale > price) context.warn('SALE_ABOVE_PRICE', `${sale} above ${price}`);
    else if (sale === 0 && price > 0) context.warn('FREE_ON_SALE', `0 instead of ${price}`);
  }
  return normalized;
}
