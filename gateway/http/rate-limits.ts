import type { FastifyInstance } from 'fastify';
import { LRUCache } from 'lru-cache';
import { networkOf } from '../../shared/auth/sender.js';
import type { Configuration } from '../../shared/config/configuration.js';
import { StoregraphError } from '../../shared/errors.js';
import { limitSettings } from './limit-settings.js';
import { isProbe, pathOf } from './paths.js';

const MINUTE_MS = 60_000;
const ADDRESSES_TRACKED = 50_000;

/** A fixed window, which starts with an address's first request. */
interface Window {
  readonly endsAt: number;
  readonly counts: Record<'requests' | 'signIns', number>;
}

/**
 * Counts requests by client address, in this process alone. Written out, since @fastify/rate-limit awaits three
 * times for each request, at a twentieth of a cache hit's time.
 */
export function limitRates(app: FastifyInstance, config: Configuration): void {
  const windows = new LRUCache<string, Window>({ max: ADDRESSES_TRACKED });

  function windowOf(network: string, now: number): Window {
    const known = windows.get(network);
    if (known && now < known.endsAt) return known;
    const window = { endsAt: now + MINUTE_MS, counts: { requests: 0, signIns: 0 } };
    windows.set(network, window);
    return window;
  }

  app.addHook('onRequest', (request, reply, done) => {
    const path = pathOf(request);
    const { rate } = config.get(limitSettings);
    if (!rate || isProbe(path)) return done();
    const kind = path === '/signin' ? 'signIns' : 'requests';
    const now = performance.now();
    // A socket that has closed has no address.
    const { counts, endsAt } = windowOf(networkOf(request.ip ?? ''), now);
    if (++counts[kind] <= rate[kind]) return done();

    const seconds = Math.ceil((endsAt - now) / 1000);
    reply.header('retry-after', seconds);
    const message = `This address is past limits.rate.${kind}, which is ${rate[kind]} a minute. Retry in ${seconds} s.`;
    done(new StoregraphError('RATE_LIMITED', message));
  });
}
