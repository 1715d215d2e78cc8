import pLimit, { type LimitFunction } from 'p-limit';
import { withRetries } from '../async/retry.js';
import { StoregraphError } from '../errors.js';
import { type OutboundRequest, type OutboundResponse, timedOut, wasTooLarge } from '../http/outbound.js';
import { retryAfterOf } from '../http/retry-after.js';
import type { BaseUrl } from './address.js';
import { type Authentication, authenticationFor } from './authentication.js';
import type { Call } from './call.js';
import type { SpaceSettings } from './settings.js';

/** Sends one request. Any answer but a success must have let go of its socket, since it may be dropped. */
export type Transport<Body> = (request: OutboundRequest) => Promise<OutboundResponse<Body>>;

interface RequestContext<Body> {
  readonly transport: Transport<Body>;
  /** On the clock of `performance.now()`. Queueing, redirects and retries all count against it. */
  readonly deadline: number;
  readonly signal?: AbortSignal;
}

const TRANSIENT_STATUSES = [408, 429, 502, 503, 504];
const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 5;
const FIRST_BACKOFF_MS = 100;

const retryAfterMs = (answer: OutboundResponse<unknown>): number | undefined =>
  TRANSIENT_STATUSES.includes(answer.status) ? retryAfterOf(answer) : undefined;

const isConnectionFailure = (error: unknown): boolean =>
  error instanceof StoregraphError && error.code === 'UPSTREAM_FAILED' && !wasTooLarge(error);

function redirected(call: Call, status: number, url: URL): Call {
  const becomesGet = status === 303 ? call.method !== 'HEAD' : status < 303 && call.method === 'POST';
  if (!becomesGet) return { ...call, url };
  const { 'content-type': _, ...headers } = call.headers;
  return { ...call, url, headers, method: 'GET', body: undefined, safe: true };
}

/** Gets a call its final answer: through redirects, authentication and retries, within the time limit. */
export class Backend {
  readonly #peer: string;
  readonly #base: BaseUrl;
  readonly #settings: SpaceSettings;
  readonly #authentication: Authentication | undefined;
  readonly #limitConcurrency: LimitFunction;

  constructor(peer: string, base: BaseUrl, settings: SpaceSettings) {
    this.#peer = peer;
    this.#base = base;
    this.#settings = settings;
    this.#authentication = authenticationFor(peer, settings);
    this.#limitConcurrency = pLimit(settings.concurrency);
  }

  async ask<Body>(call: Call, transport: Transport<Body>, signal?: AbortSignal) {
    const { timeout } = this.#settings;
    const context = { transport, signal, deadline: performance.now() + timeout };
    try {
      return await this.#limitConcurrency(() => this.#followRedirects(call, context));
    } catch (error) {
      // A single request knows only the time that was left to it.
      const isTimeout = error instanceof StoregraphError && error.code === 'UPSTREAM_TIMEOUT';
      throw isTimeout ? timedOut(this.#peer, timeout, error) : error;
    }
  }

  async #followRedirects<Body>(first: Call, context: RequestContext<Body>): Promise<OutboundResponse<Body>> {
    let call = first;
    for (let followed = 0; followed <= MAX_REDIRECTS; followed++) {
      const answer = await this.#authenticate(call, context);
      const location = answer.headers.location?.[0];
      if (location === undefined || !REDIRECTS.includes(answer.status)) return answer;

      const url = URL.parse(location, call.url.href);
      if (!url || !this.#base.contains(url)) {
        throw new StoregraphError('UPSTREAM_FAILED', `${this.#peer} redirected out of its base URL.`);
      }
      call = redirected(call, answer.status, url);
    }
    throw new StoregraphError(
      'UPSTREAM_FAILED',
      `${this.#peer} redirected more than ${MAX_REDIRECTS} times.`,
    );
  }

  async #authenticate<Body>(call: Call, context: RequestContext<Body>): Promise<OutboundResponse<Body>> {
    const authentication = this.#authentication;
    if (!authentication || 'authorization' in call.headers) return this.#retry(call, context);
    const sendWith = (authorization: string) =>
      this.#retry({ ...call, headers: { ...call.headers, authorization } }, context);

    const header = await this.#inTime(authentication.header(), context);
    const answer = await sendWith(header);
    if (answer.status !== 401 || !authentication.discard) return answer;
    // A refused request was not carried out, so even a write may go again.
    authentication.discard(header);
    return sendWith(await this.#inTime(authentication.header(), context));
  }

  /** A token request is shared, so it has a time limit of its own, which may end later than this call's. */
  #inTime(header: Promise<string>, { deadline }: RequestContext<unknown>): Promise<string> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(
        () => reject(timedOut(this.#peer, 0)),
        Math.max(0, deadline - performance.now()),
      );
      header.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }

  #retry<Body>(call: Call, context: RequestContext<Body>): Promise<OutboundResponse<Body>> {
    const policy = {
      retries: call.safe ? this.#settings.retries : 0,
      deadline: context.deadline,
      backoffMs: FIRST_BACKOFF_MS,
      signal: context.signal,
      isTransient: isConnectionFailure,
      retryAfterMs,
    };
    return withRetries<OutboundResponse<Body>>(policy, () => this.#send(call, context));
  }

  #send<Body>({ url, method, headers, body }: Call, { transport, deadline, signal }: RequestContext<Body>) {
    const timeoutMs = Math.ceil(deadline - performance.now());
    if (timeoutMs <= 0) throw timedOut(this.#peer, 0);
    const { maxSize: maxBytes } = this.#settings;
    return transport({ peer: this.#peer, url: url.href, method, headers, body, timeoutMs, maxBytes, signal });
  }
}
