import { unescape as percentDecode } from 'node:querystring';
import { Readable } from 'node:stream';
import fetch, { FetchError, type Response } from 'node-fetch';
import { StoregraphError, systemCodeOf } from '../errors.js';
import { type Agents, defaultAgents } from './agents.js';

export interface OutboundRequest {
  /** How the other side is named to callers, who must not learn its address: `The subgraph "reviews"`. */
  readonly peer: string;
  /** A user and password in it are sent as Basic authentication, unless `headers` has an authorization. */
  readonly url: string;
  readonly method?: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | Buffer;
  /** Covers the whole exchange, the body included. */
  readonly timeoutMs?: number;
  readonly maxBytes?: number;
  readonly signal?: AbortSignal;
  /** For a server that needs certificates of its own. */
  readonly agents?: Agents;
}

export interface OutboundResponse<Body = Buffer> {
  readonly status: number;
  /** By lower-case name, with one entry for each time that the header was sent. */
  readonly headers: Readonly<Record<string, readonly string[]>>;
  readonly body: Body;
}

const DEFAULT_TIMEOUT_MS = 10_000;
const DEFAULT_MAX_BYTES = 64 * 1024 * 1024;

function withCredentialsInHeader(request: OutboundRequest): OutboundRequest {
  if (!request.url.includes('@')) return request;
  const url = new URL(request.url);
  if (!url.username && !url.password) return request;
  const credentials = Buffer.from(percentDecode(`${url.username}:${url.password}`)).toString('base64');
  url.username = '';
  url.password = '';
  const isAuthorized = Object.keys(request.headers ?? {}).some(
    (name) => name.toLowerCase() === 'authorization',
  );
  const headers = isAuthorized
    ? request.headers
    : { ...request.headers, authorization: `Basic ${credentials}` };
  return { ...request, url: url.href, headers };
}

const isOverSize = (cause: unknown): boolean => cause instanceof FetchError && cause.type === 'max-size';

/** Whether a call failed for the size of its answer, which asking again will not mend. */
export function wasTooLarge({ cause }: Error): boolean {
  return isOverSize(cause);
}

export function timedOut(peer: string, timeoutMs: number, cause?: unknown): StoregraphError {
  return new StoregraphError('UPSTREAM_TIMEOUT', `${peer} did not answer within ${timeoutMs} ms.`, { cause });
}

/** The system's code, such as ECONNREFUSED or CERT_HAS_EXPIRED, says why. Its message would give the address away. */
export function unreachable(peer: string, cause: unknown): StoregraphError {
  const [code] = /^[A-Z]\w+$/.exec(systemCodeOf(cause) ?? '') ?? [];
  const message = `${peer} could not be reached${code ? ` (${code})` : ''}.`;
  return new StoregraphError('UPSTREAM_FAILED', message, { cause });
}

/** One request's connection, from its first byte until the answer is read or given up. */
class Connection {
  readonly #request: OutboundRequest;
  readonly #aborter = new AbortController();
  readonly maxBytes: number;

  constructor(request: OutboundRequest) {
    this.#request = request;
    this.maxBytes = request.maxBytes ?? DEFAULT_MAX_BYTES;
    request.signal?.addEventListener('abort', this.abort);
  }

  readonly abort = (): void => {
    this.#aborter.abort();
    this.release();
  };

  release(): void {
    this.#request.signal?.removeEventListener('abort', this.abort);
  }

  fetch(): Promise<Response> {
    const {
      url,
      method,
      headers,
      body,
      agents: agent = defaultAgents,
    } = withCredentialsInHeader(this.#request);
    this.#request.signal?.throwIfAborted();
    const { signal } = this.#aborter;
    return fetch(url, { method, headers, body, size: this.maxBytes, agent, signal, redirect: 'manual' });
  }

  /** Waits for the other side, and turns any failure into a StoregraphError. A failure closes the socket. */
  async wait<T>(
    work: () => Promise<T>,
    timeoutMs = this.#request.timeoutMs ?? DEFAULT_TIMEOUT_MS,
  ): Promise<T> {
    const { peer, signal } = this.#request;
    const timer = setTimeout(this.abort, timeoutMs);
    try {
      return await work();
    } catch (cause) {
      if (this.#aborter.signal.aborted && !signal?.aborted) throw timedOut(peer, timeoutMs, cause);
      this.abort();
      if (cause instanceof StoregraphError) throw cause;
      if (!isOverSize(cause)) throw unreachable(peer, cause);
      throw new StoregraphError('UPSTREAM_FAILED', `${peer} sent more than ${this.maxBytes} bytes.`, {
        cause,
      });
    } finally {
      clearTimeout(timer);
    }
  }
}

/** Every call to another server goes through here. It follows no redirect, and any status is an answer. */
export function send(request: OutboundRequest): Promise<OutboundResponse> {
  const connection = new Connection(request);
  return connection.wait(async () => {
    const response = await connection.fetch();
    const body = Buffer.from(await response.arrayBuffer());
    connection.release();
    return { status: response.status, headers: response.headers.raw(), body };
  });
}

/**
 * As `send`, but the body is pulled as it is read, and destroying it closes the socket.
 * `timeoutMs` ends with the headers. After them, `stallMs` bounds the wait for each chunk.
 */
export async function sendStreaming(
  request: OutboundRequest,
  stallMs: number,
): Promise<OutboundResponse<Readable>> {
  const connection = new Connection(request);
  const response = await connection.wait(() => connection.fetch());
  const chunks = (response.body ?? Readable.from([]))[Symbol.asyncIterator]();
  let received = 0;

  async function nextChunk(): Promise<string | Buffer | null> {
    const { done, value } = await chunks.next();
    if (done) return null;
    received += value.length;
    if (received > connection.maxBytes) throw new FetchError('The body is over the limit.', 'max-size');
    return value;
  }

  const body = new Readable({
    read() {
      connection.wait(nextChunk, stallMs).then(
        (chunk) => this.push(chunk),
        (error) => this.destroy(error),
      );
    },
    destroy(error, done) {
      if (this.readableEnded) connection.release();
      else connection.abort();
      done(error);
    },
  });
  return { status: response.status, headers: response.headers.raw(), body };
}
