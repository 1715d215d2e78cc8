import { cleanAttribute, cleanAttributes } from '../clean/attributes.js';
import type { Cleaning } from '../clean/cleaning.js';
import { cleanRecord, cleanVariant, cleanVariants, cleanView, cleanViews } from '../clean/record.js';
import { toFlag } from '../clean/reserved.js';
import { FeedProblem, show } from '../problem.js';
import { type CatalogRecord, isObject, own } from '../record.js';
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

const invalid = (message: string) => new FeedProblem('INVALID_OPERATION', message);

/** Salesforce Commerce puts the path of a removal in `data`. */
export function pathOf(raw: unknown): string | undefined {
  const path = isObject(raw) ? (raw.path ?? raw.data) : undefined;
  return typeof path === 'string' ? path : undefined;
}

export function withoutPath(raw: unknown): FeedProblem {
  const found = isObject(raw) ? 'This object has no "path"' : `Found ${show(raw)}`;
  return invalid(
    `${found}. An operation looks like {"op":"add","path":"/products/ID","value":{"attributes":{…}}}.`,
  );
}

function documentOf(value: unknown): string | undefined {
  const given = isObject(value) ? value['@import'] : undefined;
  if (given === undefined || given === null) return undefined;
  if (isObject(given) && typeof given.path === 'string' && given.path !== '') return given.path;
  throw new FeedProblem('INVALID_VALUE', '@import must look like {"path":"/guides/care.pdf"}.');
}

function addition(target: Target, value: unknown, cleaning: Cleaning): Operation {
  const { kind, shape, view = '', variant = '', name = '' } = target;
  const set = (key: string, member: unknown): Edit => ({ target, members: [[key, member]] });
  switch (shape) {
    case 'record': {
      const document = kind === 'articles' ? documentOf(value) : undefined;
      return { target, record: cleanRecord(target.id, value, cleaning), document };
    }
    case 'views':
      return set('views', cleanViews(value, cleaning));
    case 'view':
      return set(view, cleanView(value, cleaning));
    case 'variants':
      return set('variants', cleanVariants(value, view !== '', cleaning));
    case 'variant':
      return set(variant, cleanVariant(value, view !== '', cleaning));
    case 'attributes':
      return set('attributes', cleanAttributes(value, cleaning));
    case 'exclusion':
      return set('exclude_from_view', toFlag('exclude_from_view', value, cleaning));
    case 'attribute': {
      // An empty value clears the attribute, and an object turns into several.
      const cleared = [cleaning.storedName(name), undefined] as const;
      return { target, members: [cleared, ...Object.entries(cleanAttribute(name, value, cleaning))] };
    }
  }
}

function removal(target: Target, cleaning: Cleaning): Operation {
  const { shape, view, variant, name = '' } = target;
  if (shape === 'record') return { target, record: undefined };
  const keys = { view, variant, attribute: cleaning.storedName(name), exclusion: 'exclude_from_view' };
  return { target, members: [[own(keys, shape) ?? shape, undefined]] };
}

export function parseOperation(raw: unknown, target: Target, cleaning: Cleaning): Operation {
  const { op, value } = isObject(raw) ? raw : {};
  const verb = typeof op === 'string' ? op.toLowerCase() : op;
  if (verb === 'remove') return removal(target, cleaning);
  if (verb !== 'add')
    throw invalid(`"op" must be "add", which also replaces, or "remove", but it is ${show(op)}.`);
  if (value === undefined) throw invalid('An "add" needs a "value".');
  return addition(target, value, cleaning);
}
