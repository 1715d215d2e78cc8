import type { FastifyInstance } from 'fastify';
import type { Configuration } from '../../shared/config/configuration.js';
import { StoregraphError } from '../../shared/errors.js';
import { refusal } from '../../shared/http/refusal.js';
import { EventLoopDelay, TICK_MS } from './event-loop-delay.js';
import { limitSettings } from './limit-settings.js';
import { isProbe, pathOf } from './paths.js';

/** Operators need to see an overload, and a payment's outcome may not be sent again. */
const isExempt = (path: string): boolean =>
  isProbe(path) || path === '/metrics' || path.startsWith('/payments/callback/');

/** Refuses requests, before their bodies are read, while the event loop is behind. */
export function shedLoad(app: FastifyInstance, config: Configuration): void {
  const limitMs = () => config.get(limitSettings).eventLoopDelay || Number.POSITIVE_INFINITY;
  const delay = new EventLoopDelay(performance.now());
  const timer = setInterval(() => delay.tick(performance.now(), limitMs()), TICK_MS).unref();
  app.addHook('onClose', async () => clearInterval(timer));

  app.addHook('onRequest', (request, reply, done) => {
    const limit = limitMs();
    if (!delay.step(performance.now(), limit) || isExempt(pathOf(request))) return done();

    const seconds = Math.ceil(limit / 1000);
    const message = `The server is overloaded: it is past limits.eventLoopDelay, which is ${limit} ms. Retry in ${seconds} s.`;
    const { status, body } = refusal(new StoregraphError('UNAVAILABLE', message));
    reply.code(status).headers({ 'retry-after': seconds, 'cache-control': 'no-store' }).send(body);
  });

  // A request that first waits for something, such as its token's decryption, does its work after that hook.
  app.addHook('onResponse', (_request, _reply, done) => {
    delay.step(performance.now(), limitMs());
    done();
  });
}
