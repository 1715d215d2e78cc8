import { createHash } from 'node:crypto';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type Caller, requireTokenSetting } from '../../shared/auth/caller.js';
import type { Configuration } from '../../shared/config/configuration.js';
import { PREVIEW_KEY_HEADER } from '../channels/preview-headers.js';
import { campaignSelectorSetting, trustProxySetting } from '../channels/settings.js';
import type { GraphAnswer } from '../graph/federated-graph.js';
import type { ChunkedBody } from '../http/chunked-body.js';
import { addVary } from '../http/response-headers.js';
import { httpCacheSettings } from './settings.js';

/** Every request header that shapes a public answer, or makes it private. CORS adds `Origin` where that counts. */
const VARY = `accept, accept-encoding, authorization, connector, ${PREVIEW_KEY_HEADER}`;
const VARY_BEHIND_PROXY = `${VARY}, x-forwarded-host, x-forwarded-proto`;

export interface PublicAnswer {
  readonly headers: GraphAnswer['headers'];
  readonly body: ChunkedBody;
  /** No cache may use the answer after this time, in epoch milliseconds. */
  readonly expiresAt: number;
  /** Made when a GET first needs it. */
  etag?: string;
}

/** Weak, since it stands for every encoding of the body. Made from the content, so all replicas agree on it. */
function etagOf(answer: PublicAnswer): string {
  answer.etag ??= `W/"${createHash('sha256')
    .update(answer.headers['content-type'] ?? '')
    .update(answer.body.toBuffer())
    .digest('base64url')}"`;
  return answer.etag;
}

/** Whether the client holds this very answer, by the weak comparison of RFC 9110, which ignores `W/`. */
export function isNotModified({ headers }: FastifyRequest, reply: FastifyReply): boolean {
  const held = headers['if-none-match'];
  if (held === undefined) return false;
  const etag = reply.getHeader('etag');
  return typeof etag === 'string' && (held === '*' || held.includes(etag.slice('W/'.length)));
}

/** Tells browsers and CDNs which answers of the graph they may keep. All others stay `private, no-store`. */
export class HttpCache {
  readonly #config: Configuration;
  /** A selector may read any header or the client's address, which no `Vary` can express. */
  readonly #hasSelector: boolean;

  constructor(config: Configuration) {
    this.#config = config;
    this.#hasSelector = config.get(campaignSelectorSetting) !== undefined;
  }

  /**
   * Whether a public answer to this request may be stored outside Storegraph. Customer groups and restricted
   * views need a token. Many CDNs ignore `Vary`, so it is not relied on to keep those, or previews, apart.
   */
  #allows({ method, headers }: FastifyRequest, { scope }: Caller): boolean {
    if (method === 'POST' || headers.authorization || scope.previewAt !== undefined) return false;
    return !this.#hasSelector && !this.#config.get(requireTokenSetting);
  }

  /** Adds the lifetime, the validator and `Vary`, if the request allows it. */
  describe(request: FastifyRequest, reply: FastifyReply, caller: Caller, answer: PublicAnswer): void {
    if (!this.#allows(request, caller)) return;
    const lifetimeMs = Math.min(this.#config.get(httpCacheSettings).maxAge, answer.expiresAt - Date.now());
    const seconds = Math.max(0, Math.floor(lifetimeMs / 1000));
    reply.headers({ 'cache-control': `public, max-age=${seconds}`, etag: etagOf(answer) });
    addVary(reply, this.#config.get(trustProxySetting) ? VARY_BEHIND_PROXY : VARY);
  }
}
