import { senderOf } from '../../../shared/auth/sender.js';
import { messageOf, StoregraphError } from '../../../shared/errors.js';
import { parseInput } from '../../../shared/http/input.js';
import type { Platform } from '../../../shared/platform.js';
import type { Routes } from '../../../shared/service.js';
import type { SearchCounter } from '../analytics/search-counter.js';
import type { Catalog } from '../catalog/catalog.js';
import { startCollector } from './collector.js';
import { EVENTS_PATH, eventsBody } from './event.js';

/** The most that a browser sends as a beacon. */
const BODY_LIMIT = 64 * 1024;

function parseJson(body: unknown): unknown {
  try {
    return JSON.parse(String(body ?? ''));
  } catch (error) {
    throw new StoregraphError(
      'BAD_USER_INPUT',
      `The body must be JSON: { "events": [...] }. ${messageOf(error)}`,
    );
  }
}

export function eventRoutes(catalog: Catalog, searches: SearchCounter, platform: Platform): Routes {
  const { callers } = platform;
  const collector = startCollector(platform);

  return (app) => {
    // A beacon comes as text/plain, or with no type at all.
    app.removeAllContentTypeParsers();
    app.addContentTypeParser('*', { parseAs: 'string' }, (_request, body, done) => done(null, body));

    app.post(EVENTS_PATH, { bodyLimit: BODY_LIMIT }, async (request, reply) => {
      const scope = await callers.browsingScope(request.headers);
      const { events } = parseInput(eventsBody, parseJson(request.body), 'The body');
      const catalogView = catalog.view(scope);
      for (const event of scope.previewAt === undefined ? events : []) {
        // Not an error: a page can outlive its product, and an answer must not tell what a restricted view holds.
        const product = catalogView.find(event.itemId)?.product;
        if (!product) continue;
        collector.add(senderOf(request), scope.catalog, product.id, event);
        searches.addEvent(scope.channel, event);
      }
      return reply.code(202).send({});
    });
  };
}
