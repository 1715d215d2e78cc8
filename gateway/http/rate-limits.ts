import rateLimit from '@fastify/rate-limit';
import type { FastifyInstance } from 'fastify';
import type { Configuration } from '../../shared/config/configuration.js';
import { StoregraphError } from '../../shared/errors.js';
import { limitSettings } from './limit-settings.js';
import { isProbe, pathOf } from './paths.js';

const MINUTE_MS = 60_000;
const ADDRESSES_TRACKED = 50_000;

/** Counts requests by client address, in this process alone. */
export async function limitRates(app: FastifyInstance, config: Configuration): Promise<void> {
  await app.register(rateLimit, { global: false, timeWindow: MINUTE_MS, cache: ADDRESSES_TRACKED });

  function limiter(kind: 'requests' | 'signIns') {
    function max(): number {
      const { rate } = config.get(limitSettings);
      return rate ? rate[kind] : Number.MAX_SAFE_INTEGER;
    }
    return app.createRateLimit({ max });
  }
  const limiters = { requests: limiter('requests'), signIns: limiter('signIns') };

  app.addHook('onRequest', async (request, reply) => {
    const path = pathOf(request);
    if (!config.get(limitSettings).rate || isProbe(path)) return;
    const kind = path === '/signin' ? 'signIns' : 'requests';
    const count = await limiters[kind](request);
    if (count.isAllowed || !count.isExceeded) return;

    reply.header('retry-after', count.ttlInSeconds);
    throw new StoregraphError(
      'RATE_LIMITED',
      `This address is past limits.rate.${kind}, which is ${count.max} a minute. Retry in ${count.ttlInSeconds} s.`,
    );
  });
}
