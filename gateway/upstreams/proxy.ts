import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Keystore } from '../../shared/auth/keystore.js';
import { pseudonymOf, SENDER_HEADER } from '../../shared/auth/sender.js';
import { SCOPE_HEADER, signScope } from '../../shared/auth/signed-scope.js';
import type { Scope } from '../../shared/channels/scope.js';
import { urlOf } from '../http/paths.js';
import type { Upstream } from './upstream.js';

export interface ProxyOptions {
  readonly upstreams: readonly Upstream[];
  readonly keystore: Keystore;
  scopeOf(request: FastifyRequest): Scope;
}

/** Passes each REST request, /signin among them, to the service that claims it. Bodies stream through unread. */
export async function proxyRoutes(app: FastifyInstance, options: ProxyOptions): Promise<void> {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, body, done) => done(null, body));

  app.route({
    method: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'],
    url: '/*',
    // The service has done that already.
    compress: false,
    async handler(request, reply) {
      const url = urlOf(request);
      for (const upstream of options.upstreams) {
        if (!(await upstream.claims(url))) continue;
        request.raw.url = url.pathname + url.search;
        request.raw.headers[SCOPE_HEADER] = signScope(options.scopeOf(request), options.keystore);
        request.raw.headers[SENDER_HEADER] = pseudonymOf(request.ip, options.keystore);
        await upstream.forward(request, reply);
        return reply;
      }
      reply.callNotFound();
      return reply;
    },
  });
}
