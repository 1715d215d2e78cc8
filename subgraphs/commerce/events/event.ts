import { z } from 'zod';
import { SEARCH_LIMITS } from '../../../shared/search/limits.js';

export const EVENTS_PATH = '/events';

const MAX_EVENTS = 100;
const MAX_ORDER_LINES = 10_000;
const MAX_ID_LENGTH = 600;
/** Allows for a clock or a time zone that is set wrongly. */
const MAX_AHEAD_MS = 86_400_000;

/** A log may hold an id such as 1042 as a number. */
const itemId = z
  .union([z.string(), z.int().transform(String)], { error: 'Expected the id of a product or a variant' })
  .pipe(z.string().min(1).max(MAX_ID_LENGTH));

const choice = {
  itemId,
  query: z.string().max(SEARCH_LIMITS.characters).nullish(),
  position: z
    .int()
    .min(1)
    .max(SEARCH_LIMITS.offset + SEARCH_LIMITS.pageSize)
    .nullish(),
};

const liveEvent = z.strictObject({
  type: z.enum(['click', 'cart'], {
    error: 'Expected "click" or "cart". Orders come from the shop or from history',
  }),
  time: z.never({ error: 'Only imported history has a time' }).optional(),
  ...choice,
});

export type LiveEvent = z.output<typeof liveEvent>;

/** The length is checked first, so that a long list is refused without reading it. */
export const eventsBody = z.object({ events: z.array(z.unknown()).max(MAX_EVENTS).pipe(z.array(liveEvent)) });

const time = z
  .union([z.iso.datetime({ offset: true }), z.iso.date()], {
    error: 'Expected a date, or a time with its zone such as 2026-11-02T09:30:00Z',
  })
  .transform(Date.parse)
  .refine((epochMs) => epochMs <= Date.now() + MAX_AHEAD_MS, 'It is in the future');

/** A log has columns of its own, such as a session's id. They are dropped. */
export const pastEvent = z.discriminatedUnion('type', [
  z.object({ type: z.enum(['click', 'cart']), time, ...choice }),
  z.object({ type: z.literal('order'), time, itemIds: z.array(itemId).min(1).max(MAX_ORDER_LINES) }),
]);

export type PastEvent = z.output<typeof pastEvent>;
