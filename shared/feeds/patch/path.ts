import type { Warn } from '../errors.js';
import { describeValue, FeedError } from '../errors.js';
import { checkName } from '../names.js';
import { type CatalogKind, fromExternalKind, toExternalKind } from '../record.js';

/** What a path ends at. */
export type Shape =
  'record' | 'views' | 'view' | 'variants' | 'variant' | 'attributes' | 'attribute' | 'exclusion';

/** A path, which is `/KIND/ID[/views/VIEW][/variants/VARIANT][/attributes/NAME]` or the start of one. */
export interface Target {
  readonly kind: CatalogKind;
  readonly id: string;
  readonly shape: Shape;
  readonly view?: string;
  readonly variant?: string;
  readonly name?: string;
}

const KEYWORDS = new Set(['attributes', 'variants', 'views', 'exclude_from_view']);
const MISSPELT_KEYWORD = /^(at+r(ibut)?e?s?|vari[ae]nts?|views?|fields)$/i;
const LIST_POSITION = /^(\d+|-)$/;

const escapeSegment = (text: string): string => text.replaceAll('~', '~0').replaceAll('/', '~1');

export const recordPath = (kind: CatalogKind, id: string): string =>
  `/${toExternalKind(kind)}/${escapeSegment(id)}`;

const unescapeSegment = (text: string): string =>
  text.includes('~') ? text.replaceAll('~1', '/').replaceAll('~0', '~') : text;

const invalid = (message: string) => new FeedError('INVALID_PATH', message);

/** Some exporters leave `/` unescaped, so an id runs up to the next keyword. */
function takeId(segments: string[], what: string, warn: Warn): string {
  const end = segments.findIndex((segment, index) => index > 0 && KEYWORDS.has(segment));
  const parts = segments.splice(0, end === -1 ? segments.length : end);
  const id = checkName(unescapeSegment(parts.join('/')), what);
  if (parts.length === 1) return id;

  const stray = parts.slice(1).find((part) => part === '' || MISSPELT_KEYWORD.test(part));
  if (stray !== undefined) {
    throw invalid(
      `Expected attributes, variants or views after the ${what}, not ${describeValue(stray)}. Write a "/" in an id as ~1.`,
    );
  }
  warn('UNESCAPED_ID', id);
  return id;
}

function takeName(segments: string[], warn: Warn): string {
  const name = checkName(unescapeSegment(segments.join('/')), 'attribute name');
  if (segments.slice(1).some((segment) => segment === '' || LIST_POSITION.test(segment))) {
    throw invalid(
      'A path cannot lead into an attribute. Send its whole value, or write a "/" in its name as ~1.',
    );
  }
  if (segments.length > 1) warn('UNESCAPED_ID', name);
  return name;
}

export function parsePath(path: string, warn: Warn): Target {
  const segments = (path.startsWith('/') ? path.slice(1) : path).split('/');
  const root = segments.shift();
  if ((root !== 'products' && root !== 'items') || segments.length === 0) {
    throw invalid(`A path starts with /products/ID or /items/ID, but this one is ${describeValue(path)}.`);
  }
  const kind = fromExternalKind(root);
  const skip = (keyword: string) => segments[0] === keyword && segments.shift() !== undefined;

  let target: Target = { kind, id: takeId(segments, 'id', warn), shape: 'record' };
  if (skip('views')) {
    if (segments.length === 0) return { ...target, shape: 'views' };
    target = { ...target, shape: 'view', view: takeId(segments, 'view id', warn) };
  }
  if (skip('variants')) {
    if (kind === 'articles') throw invalid('An article has no variants. Use /products/ for what is sold.');
    if (segments.length === 0) return { ...target, shape: 'variants' };
    target = { ...target, shape: 'variant', variant: takeId(segments, 'variant id', warn) };
  }
  if (skip('attributes')) {
    if (segments.length === 0) return { ...target, shape: 'attributes' };
    return { ...target, shape: 'attribute', name: takeName(segments, warn) };
  }
  if (segments.length === 0) return target;
  if (target.view && target.variant && segments.join('/') === 'exclude_from_view') {
    return { ...target, shape: 'exclusion' };
  }
  throw invalid(
    `${describeValue(segments.join('/'))} cannot follow here. The order is views, variants, attributes.`,
  );
}
