import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { packageFile } from '../../shared/package-files.js';

const consoleFile = (name: string): string => packageFile('dist/assets/console', name);

/** The nonce admits the style sheets that the component library writes, and never a script. */
const policy = (nonce: string): string =>
  [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    // A feed names the hosts of its pictures.
    "img-src 'self' https: data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');

async function sendPage(_request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
  const nonce = randomBytes(16).toString('base64');
  const page = await readFile(consoleFile('index.html'), 'utf8');
  return reply
    .headers({ 'content-security-policy': policy(nonce), 'cache-control': 'no-store' })
    .type('text/html; charset=utf-8')
    .send(page.replaceAll('CSP_NONCE', nonce));
}

/** Serves the console. It routes in the browser, so every path below /admin/ gets the same page. */
export async function serveConsole(app: FastifyInstance): Promise<void> {
  await app.register(fastifyStatic, {
    root: consoleFile('assets'),
    prefix: '/admin/assets/',
    decorateReply: false,
    // Their names hold a hash of their content.
    immutable: true,
    maxAge: '1y',
  });
  app.get('/admin', sendPage);
  app.get('/admin/graphql', (_request, reply) => reply.callNotFound());
  app.get('/admin/*', sendPage);
}
