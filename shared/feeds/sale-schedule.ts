import { isObject } from '../is-object.js';
import { PRIVATE_PREFIX } from './privacy.js';
import type { Attributes, AttributeValue, CatalogRecord } from './record.js';

/**
 * The attributes of a sale with dates. `sale_price` is set from them as a record is stored, and the record
 * is stored again at each date. So whatever reads a price, or caches one, needs no clock.
 */
export const SALE_SCHEDULE = {
  price: `${PRIVATE_PREFIX}scheduled_sale_price`,
  start: `${PRIVATE_PREFIX}sale_starts_at`,
  end: `${PRIVATE_PREFIX}sale_ends_at`,
} as const;

export function dropSchedule(attributes: Record<string, unknown>): void {
  for (const name of Object.values(SALE_SCHEDULE)) delete attributes[name];
}

const timeOf = (value: AttributeValue | undefined): number => Date.parse(String(value));

function settle(attributes: Attributes | undefined, now: number): number {
  if (attributes?.[SALE_SCHEDULE.price] === undefined) return Number.POSITIVE_INFINITY;
  const writable: Record<string, unknown> = attributes;
  const [start, end] = [timeOf(attributes[SALE_SCHEDULE.start]), timeOf(attributes[SALE_SCHEDULE.end])];
  if (start > now || end <= now) delete writable.sale_price;
  else writable.sale_price = attributes[SALE_SCHEDULE.price];

  const next = end <= now ? undefined : [start, end].find((time) => time > now);
  if (next === undefined) dropSchedule(writable);
  return next ?? Number.POSITIVE_INFINITY;
}

function settleLevel(level: CatalogRecord, now: number): number {
  let next = settle(level.attributes, now);
  for (const parts of [level.variants, level.views]) {
    if (isObject(parts))
      for (const part of Object.values(parts)) next = Math.min(next, settleLevel(part, now));
  }
  return next;
}

/** Starts and ends a record's sales in place. Returns when that is next due, if ever. */
export function settleSales(record: CatalogRecord, now: number): number | undefined {
  const next = settleLevel(record, now);
  return Number.isFinite(next) ? next : undefined;
}
