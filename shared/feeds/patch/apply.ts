import { isObject } from '../../is-object.js';
import { describeValue, FeedError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { type CatalogRecord, own, put } from '../record.js';
import { dropSchedule } from '../sale-schedule.js';
import type { Edit } from './operation.js';
import type { Target } from './path.js';

/** The keys that lead from a record to the object that holds the target. */
function routeTo({ shape, view, variant }: Target): string[] {
  const route = [...(view ? ['views', view] : []), ...(variant ? ['variants', variant] : [])];
  if (shape === 'attribute') return [...route, 'attributes'];
  return shape === 'view' || shape === 'variant' ? route.slice(0, -1) : route;
}

const missing = (what: string, name: string) =>
  new FeedError('MISSING_PARENT', `There is no ${what} ${describeValue(name)} to patch. Add it first.`);

/** A product's variant is in each of its views without being listed there. */
function checkParents(record: CatalogRecord, { shape, view, variant }: Target): void {
  const inView = view ? own(record.views, view) : undefined;
  if (view && shape !== 'view' && !inView) throw missing('view', view);
  if (variant && shape !== 'variant' && !own(record.variants, variant) && !own(inView?.variants, variant)) {
    throw missing('variant', variant);
  }
}

/** Records are compared as JSON text, so their fields must keep the order that normalizing gives them. */
function orderFields(level: unknown): void {
  if (!isObject(level)) return;
  for (const field of ['variants', 'views', 'exclude_from_view']) {
    const value = level[field];
    delete level[field];
    if (value !== undefined) level[field] = value;
  }
}

/** An object was stored as `name.member`. Beside a plain `name`, such names are attributes in their own right. */
function dropFlattened(attributes: Record<string, unknown>, name: string): void {
  if (Object.hasOwn(attributes, name)) return;
  for (const key of Object.keys(attributes)) if (key.startsWith(`${name}.`)) delete attributes[key];
}

/** Whether the edit is aimed at an `inventory` value, as opposed to carrying one among other attributes. */
export const isStockCount = ({ target, members }: Edit): boolean =>
  target.shape === 'attribute' &&
  members.some(([name, value]) => name === 'inventory' && value !== undefined);

/** Changes the record in place. Removing what is absent succeeds. */
export function applyEdit(record: CatalogRecord | undefined, { target, members }: Edit): void {
  const adds = members.some(([, value]) => value !== undefined);
  if (adds && !record) throw missing(target.kind === 'articles' ? 'article' : 'product', target.id);
  if (adds && record) checkParents(record, target);

  let holder: unknown = record;
  for (const key of routeTo(target)) {
    if (!isObject(holder)) return;
    if (adds && !Object.hasOwn(holder, key)) put(holder, key, {});
    holder = own(holder, key);
  }
  if (!isObject(holder)) return;

  const [patched] = members;
  if (patched && target.shape === 'attribute') dropFlattened(holder, patched[0]);
  // A sale price that is set or removed by hand replaces a sale with dates.
  if (target.shape === 'attribute' && patched?.[0] === 'sale_price') dropSchedule(holder);
  for (const [key, value] of new Map(members)) {
    if (value === undefined) delete holder[key];
    else put(holder, key, value);
  }
  const view = own(record?.views, target.view ?? '');
  for (const level of [record, view, own(view?.variants, target.variant ?? '')]) orderFields(level);

  if (adds && target.shape === 'attribute' && Object.keys(holder).length > LIMITS.attributes) {
    throw new FeedError('LIMIT_EXCEEDED', `This would make more than ${LIMITS.attributes} attributes.`);
  }
}
