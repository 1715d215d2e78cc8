import fastifyStatic from '@fastify/static';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { packageFile } from '../../../shared/package-files.js';
import { addVary } from '../response-headers.js';

/** GraphiQL styles itself inline, and carries its fonts as data URLs. */
const POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; font-src data:; img-src data:; frame-ancestors 'none'";

/** Serves GraphiQL's files from the package, so the page works with no network. */
export async function serveExplorerFiles(app: FastifyInstance): Promise<void> {
  await app.register(fastifyStatic, { root: packageFile('dist/assets/graphiql'), prefix: '/graphiql/' });
}

export async function leadToExplorer(app: FastifyInstance): Promise<void> {
  app.get('/', ({ originalUrl }, reply) => {
    // The redirect is relative, so from `/jp` it has to name the mount in order to stay in it.
    const [, mount] = /^[^?]*\/([^/?]+)(\?|$)/.exec(originalUrl) ?? [];
    return reply.redirect(mount ? `${mount}/graphql` : 'graphql');
  });
}

export function wantsExplorer({ method, headers }: FastifyRequest): boolean {
  return method === 'GET' && Boolean(headers.accept?.includes('text/html'));
}

export function sendExplorer(request: FastifyRequest, reply: FastifyReply): FastifyReply {
  // The same URL gives JSON to other clients.
  addVary(reply, 'accept');
  // The page links to its files relatively, so that it also works below a path prefix.
  if (request.url.split('?')[0]?.endsWith('/')) return reply.redirect('../graphql');
  return reply.header('content-security-policy', POLICY).sendFile('index.html');
}
