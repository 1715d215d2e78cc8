import { isObject } from '../../is-object.js';
import { describeValue, FeedError } from '../errors.js';
import { normalizeAttribute, normalizeAttributes } from '../normalize/attributes.js';
import type { NormalizeContext } from '../normalize/context.js';
import {
  normalizeRecord,
  normalizeVariant,
  normalizeVariants,
  normalizeView,
  normalizeViews,
} from '../normalize/record.js';
import { toFlag } from '../normalize/reserved.js';
import { type CatalogRecord, own } from '../record.js';
import type { Target } from './path.js';

/** An operation that replaces or removes a whole record. */
export interface Replacement {
  readonly target: Target;
  readonly record: CatalogRecord | undefined;
  /** The file that an article's `@import` names. */
  readonly document?: string;
}

/** An operation within a record: members to set in the object that holds its target. Undefined removes one. */
export interface Edit {
  readonly target: Target;
  readonly members: readonly (readonly [key: string, value: unknown])[];
}

export type Operation = Replacement | Edit;

const invalid = (message: string) => new FeedError('INVALID_OPERATION', message);

/** Salesforce Commerce puts the path of a removal in `data`. */
export function pathOf(raw: unknown): string | undefined {
  const path = isObject(raw) ? (raw.path ?? raw.data) : undefined;
  return typeof path === 'string' ? path : undefined;
}

export function withoutPath(raw: unknown): FeedError {
  const found = isObject(raw) ? 'This object has no "path"' : `Found ${describeValue(raw)}`;
  return invalid(
    `${found}. An operation looks like {"op":"add","path":"/products/ID","value":{"attributes":{…}}}.`,
  );
}

function documentOf(value: unknown): string | undefined {
  const given = isObject(value) ? value['@import'] : undefined;
  if (given === undefined || given === null) return undefined;
  if (isObject(given) && typeof given.path === 'string' && given.path !== '') return given.path;
  throw new FeedError('INVALID_VALUE', '@import must look like {"path":"/guides/care.pdf"}.');
}

function addition(target: Target, value: unknown, context: NormalizeContext): Operation {
  const { kind, shape, view = '', variant = '', name = '' } = target;
  const set = (key: string, member: unknown): Edit => ({ target, members: [[key, member]] });
  switch (shape) {
    case 'record': {
      const document = kind === 'articles' ? documentOf(value) : undefined;
      return { target, record: normalizeRecord(target.id, value, context), document };
    }
    case 'views':
      return set('views', normalizeViews(value, context));
    case 'view':
      return set(view, normalizeView(value, context));
    case 'variants':
      return set('variants', normalizeVariants(value, view !== '', context));
    case 'variant':
      return set(variant, normalizeVariant(value, view !== '', context));
    case 'attributes':
      return set('attributes', normalizeAttributes(value, context));
    case 'exclusion':
      return set('exclude_from_view', toFlag('exclude_from_view', value, context));
    case 'attribute': {
      // An empty value clears the attribute, and an object turns into several.
      const cleared = [context.storedName(name), undefined] as const;
      return { target, members: [cleared, ...Object.entries(normalizeAttribute(name, value, context))] };
    }
  }
}

function removal(target: Target, context: NormalizeContext): Operation {
  const { shape, view, variant, name = '' } = target;
  if (shape === 'record') return { target, record: undefined };
  const keys = { view, variant, attribute: context.storedName(name), exclusion: 'exclude_from_view' };
  return { target, members: [[own(keys, shape) ?? shape, undefined]] };
}

export function parseOperation(raw: unknown, target: Target, context: NormalizeContext): Operation {
  const { op, value } = isObject(raw) ? raw : {};
  const verb = typeof op === 'string' ? op.toLowerCase() : op;
  if (verb === 'remove') return removal(target, context);
  if (verb !== 'add')
    throw invalid(`"op" must be "add", which also replaces, or "remove", but it is ${describeValue(op)}.`);
  if (value === undefined) throw invalid('An "add" needs a "value".');
  return addition(target, value, context);
}
