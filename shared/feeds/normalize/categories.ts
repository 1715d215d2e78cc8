import { isObject } from '../../is-object.js';
import type { Warn } from '../errors.js';
import { describeValue, FeedError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Category, CategoryPath } from '../record.js';

export interface CategoryContext {
  readonly warn: Warn;
  /** Remembers an id's name, and warns when the feed has given it another. */
  noteCategory(id: string, name: string): void;
}

export const slugOf = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}+#]+/gu, '-')
    .replace(/^-|-$/g, '') || name;

const pathFromBreadcrumb = (breadcrumb: string): Category[] => pathFromNames(breadcrumb.split('>'));

/** An id spells the whole path, since `Men > Tops` and `Women > Tops` differ. */
export function pathFromNames(given: readonly string[]): Category[] {
  const names = given.map((name) => name.trim()).filter(Boolean);
  checkDepth(names);
  const slugs = names.map(slugOf);
  return names.map((name, depth) => ({ id: slugs.slice(0, depth + 1).join('_'), name }));
}

function checkDepth(categories: readonly unknown[]): void {
  if (categories.length <= LIMITS.nesting) return;
  throw new FeedError('LIMIT_EXCEEDED', `A category path is over ${LIMITS.nesting} levels deep.`);
}

function invalid(found: unknown): FeedError {
  const shape = '[[{"id":"1","name":"Home"},{"id":"2","name":"Lamps"}]]';
  return new FeedError(
    'INVALID_VALUE',
    `category_paths must look like ${shape}, but it holds ${describeValue(found)}.`,
  );
}

function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return String(value);
  if (value === null || value === undefined) return '';
  throw invalid(value);
}

function toPath(value: unknown, context: CategoryContext): CategoryPath {
  if (value === null) return [];
  if (typeof value === 'string') return pathFromBreadcrumb(value);
  if (!Array.isArray(value)) throw invalid(value);
  checkDepth(value);

  const path: Category[] = [];
  for (const category of value) {
    if (!isObject(category)) throw invalid(category);
    const [id, name] = [textOf(category.id), textOf(category.name)];
    if (id && name) context.noteCategory(id, name);
    else context.warn('REPAIRED_CATEGORY', id || name || 'neither');
    if (id) path.push({ id, name: name || id });
    else if (name) path.push({ id: [path.at(-1)?.id ?? [], slugOf(name)].flat().join('_'), name });
  }
  return path;
}

export function toCategoryPaths(
  name: string,
  value: unknown,
  context: CategoryContext,
): CategoryPath[] | undefined {
  const given = Array.isArray(value) && !isObject(value[0]) ? value : [value];
  if (given !== value) context.warn('CONVERTED_VALUE', `${name}: a single path`);
  const paths = given.map((path) => toPath(path, context)).filter((path) => path.length > 0);
  if (paths.length > 0) return paths;
  context.warn('EMPTY_VALUE', name);
  return undefined;
}
