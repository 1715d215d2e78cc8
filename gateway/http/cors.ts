import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { Configuration } from '../../shared/config/configuration.js';
import { defineSection, httpUrl } from '../../shared/config/section.js';
import { CAMPAIGN_HEADER } from '../channels/routing.js';

const origin = httpUrl.transform((url) => new URL(url).origin);

export const corsSettings = defineSection(
  'cors',
  z
    .strictObject({
      origins: z.array(origin).optional().describe('The sites whose pages may call. Without it, any may.'),
    })
    .prefault({}),
);

const ANY_SITE = { 'access-control-allow-origin': '*', 'access-control-expose-headers': CAMPAIGN_HEADER };
const PREFLIGHT = { 'access-control-allow-methods': 'GET, POST', 'access-control-max-age': '7200' };

/** Cookies cross origins only for sites that the shop has named. */
function headersForListed(origins: readonly string[], site = ''): Record<string, string> {
  if (!origins.includes(site)) return { vary: 'Origin' };
  return {
    ...ANY_SITE,
    'access-control-allow-origin': site,
    'access-control-allow-credentials': 'true',
    vary: 'Origin',
  };
}

/** Written out, since @fastify/cors normalises its options on every request, at a twentieth of a cache hit's time. */
export function allowOrigins(app: FastifyInstance, config: Configuration): void {
  app.addHook('onRequest', ({ method, headers }, reply, done) => {
    const { origins } = config.get(corsSettings);
    reply.headers(origins ? headersForListed(origins, headers.origin) : ANY_SITE);
    if (method !== 'OPTIONS') return done();

    // A storefront may add default headers of any name, so a preflight allows those that it asks for.
    const asked = headers['access-control-request-headers'] ?? '';
    reply.headers({
      ...PREFLIGHT,
      'access-control-allow-headers': asked,
      vary: 'Origin, Access-Control-Request-Headers',
    });
    reply.code(204).send();
  });
}
