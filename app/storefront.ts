import { readFile } from 'node:fs/promises';
import fastifyStatic from '@fastify/static';
import type { HomePages } from '../gateway/gateway.js';
import type { Scope } from '../shared/channels/scope.js';
import { packageFile } from '../shared/package-files.js';

/** A feed's pictures may be on any host. Everything else comes from this server, and nothing is inline. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  "img-src 'self' https: data:",
  "base-uri 'self'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join('; ');

/** The routes of web/storefront/main.tsx. They are named, so that any other path is still the API's to answer. */
const PAGES = ['/', '/browse/*', '/products/*', '/articles/*', '/cart', '/checkout', '/orders/*', '/account'];

const builtFile = (name: string): string => packageFile('dist/assets/storefront', name);

export interface StorefrontOptions {
  /** Only the demo's pages speak of the sample shop. */
  readonly isDemo: boolean;
  shopName(): string | undefined;
}

/** What web/storefront/ui/shop.ts reads. Percent-encoding keeps the name from being markup. */
function shopAttributes({ isDemo, shopName }: StorefrontOptions): string {
  const name = shopName()?.toWellFormed();
  return `${isDemo ? ' data-demo' : ''}${name ? ` data-name="${encodeURIComponent(name)}"` : ''}`;
}

/** The page finds its links and the graph below its base, and so stays in the channel that it was opened in. */
function inChannel(html: string, { baseUrl, locale }: Scope, options: StorefrontOptions): string {
  const mount = baseUrl ? new URL(baseUrl).pathname.replace(/\/$/, '') : '';
  return html
    .replace('<html lang="en">', () => `<html lang="${locale}"${shopAttributes(options)}>`)
    .replace('<base href="/">', () => `<base href="${mount}/">`);
}

/** Serves the storefront at `/`, and under every channel's mount. */
export const storefrontPages =
  (options: StorefrontOptions): HomePages =>
  async (app, scopeOf) => {
    await app.register(fastifyStatic, {
      root: builtFile('assets'),
      prefix: '/assets/',
      decorateReply: false,
      immutable: true,
      maxAge: '1y',
    });
    for (const path of PAGES) {
      app.get(path, async (request, reply) => {
        const html = inChannel(await readFile(builtFile('index.html'), 'utf8'), scopeOf(request), options);
        return reply
          .headers({ 'content-security-policy': POLICY, 'cache-control': 'no-cache' })
          .type('text/html; charset=utf-8')
          .send(html);
      });
    }
  };
