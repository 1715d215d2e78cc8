import { defaultScope } from '../../shared/channels/channels.js';
import { memorySource } from '../../shared/feeds/source.js';
import { openCatalog } from '../../subgraphs/commerce/catalog/catalog.js';
import { importHistory } from '../../subgraphs/commerce/events/import-history.js';

export const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();

export const clicks = (count, query, itemId, days = 0) =>
  Array(count).fill({ type: 'click', query, itemId, time: daysAgo(days) });

export const orders = (count, itemIds, days = 0) =>
  Array(count).fill({ type: 'order', itemIds, time: daysAgo(days) });

export const jsonLines = (events) => events.map((event) => `${JSON.stringify(event)}\n`).join('');

/** Imports history, given as events or as a file's content, and returns the report. */
export function teach(shop, history) {
  const source = memorySource('history', Array.isArray(history) ? jsonLines(history) : history);
  return shop.withStore(async (store) =>
    importHistory(store, (await openCatalog(store)).view(defaultScope(store.config)), source),
  );
}

/** As a beacon is sent. The address counts when the shop has `trustProxy`. */
export const sendEvents = (client, events, address = '203.0.113.1') =>
  client.request('POST', '/events', JSON.stringify({ events }), {
    'content-type': 'text/plain;charset=UTF-8',
    'x-forwarded-for': address,
  });
