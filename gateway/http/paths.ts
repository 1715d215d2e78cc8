import type { FastifyRequest } from 'fastify';

const PLAIN_PATH = /^(\/[\w-]+)+$/;

/** The URL as services see it: with dot segments resolved, and no doubled or trailing slash. */
export function urlOf({ url }: FastifyRequest): URL {
  const parsed = new URL(url.replace(/^[/\\]+/, '/'), 'http://gateway');
  parsed.pathname = parsed.pathname.replace(/\/{2,}/g, '/').replace(/(.)\/$/, '$1');
  return parsed;
}

export function pathOf(request: FastifyRequest): string {
  return PLAIN_PATH.test(request.url) ? request.url : urlOf(request).pathname;
}

/** The query string with its question mark, or an empty text. */
export function searchOf({ url }: FastifyRequest): string {
  return url.includes('?') ? url.slice(url.indexOf('?')) : '';
}

/** Liveness and readiness probes, which are neither rate-limited nor logged. */
export function isProbe(path: string): boolean {
  return path === '/healthz' || path === '/readyz';
}
