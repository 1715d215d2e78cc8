import type { FastifyInstance } from 'fastify';
import { REQUEST_ID_HEADER } from '../../shared/http/app.js';
import { isProbe, pathOf } from '../http/paths.js';
import type { Metrics } from './metrics.js';
import type { Traffic } from './traffic.js';

/** Gives each request's id to the services and the client, and logs and counts it once it is answered. */
export function observeRequests(app: FastifyInstance, metrics: Metrics, traffic: Traffic): void {
  app.addHook('onRequest', (request, reply, done) => {
    request.headers[REQUEST_ID_HEADER] = request.id;
    reply.header(REQUEST_ID_HEADER, request.id);
    done();
  });

  app.addHook('onResponse', (request, { statusCode: status, elapsedTime }, done) => {
    // Neither the query string nor the body is logged: they hold variables, passwords and card data.
    const path = pathOf(request);
    if (!isProbe(path)) {
      const route = path === '/signin' ? path : (request.routeOptions.url ?? 'none');
      metrics.countRequest(route, status, elapsedTime);
      if (!path.startsWith('/admin') && path !== '/metrics') traffic.record(status, elapsedTime);
      request.log.info(
        { method: request.method, path, status, ms: Math.round(elapsedTime * 10) / 10 },
        'Answered',
      );
    }
    done();
  });
}
