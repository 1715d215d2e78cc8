import type { FastifyInstance, FastifyReply } from 'fastify';

export const NOT_STORED = { 'cache-control': 'private, no-store' };

/**
 * Made for an API. A route that serves a page replaces the policy with its own, and one that knows its answer
 * to be public replaces `cache-control`.
 */
const HEADERS = {
  ...NOT_STORED,
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

export function addSecurityHeaders(app: FastifyInstance): void {
  app.addHook('onRequest', (_request, reply, done) => {
    reply.headers(HEADERS);
    done();
  });
}

export function addVary(reply: FastifyReply, names: string): void {
  const earlier = reply.getHeader('vary')?.toString();
  if (!earlier?.includes(names)) reply.header('vary', earlier ? `${earlier}, ${names}` : names);
}
