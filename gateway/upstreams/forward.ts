import { request as httpRequest, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { defaultAgents } from '../../shared/http/agents.js';
import { DisconnectSignal } from '../../shared/http/disconnect-signal.js';
import { timedOut, unreachable } from '../../shared/http/outbound.js';
import { addVary } from '../http/response-headers.js';

export interface Destination {
  /** How messages name the service. */
  readonly peer: string;
  readonly url: URL;
  /** Sent in place of the client's headers of the same names. */
  readonly headers: Readonly<Record<string, string>>;
}

/** A feed may take minutes to send and to store, so only silence counts. */
const IDLE_TIMEOUT_MS = 300_000;

/** These concern one connection (RFC 9110, section 7.6.1). Node has already answered an `Expect`. */
const HOP_BY_HOP = /^(connection|expect|host|keep-alive|proxy-.*|te|trailer|upgrade)$/;

/** `Connection` may name further ones, but never the gateway's own headers, or those that frame the body. */
const NEVER_HOP_BY_HOP = /^(storegraph-.*|content-length|transfer-encoding)$/;

function endToEnd(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  const named: string[] = headers.connection?.toLowerCase().match(/[^\s,]+/g) ?? [];
  const passes = (name: string) =>
    NEVER_HOP_BY_HOP.test(name) || !(HOP_BY_HOP.test(name) || named.includes(name));
  return Object.fromEntries(Object.entries(headers).filter(([name]) => passes(name)));
}

function ask(
  { raw }: FastifyRequest,
  { peer, url, headers }: Destination,
  signal: AbortSignal | undefined,
): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const onward = (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, {
      method: raw.method,
      headers: { ...endToEnd(raw.headers), ...headers },
      agent: defaultAgents(url),
      timeout: IDLE_TIMEOUT_MS,
      signal,
    });
    onward.on('response', (answer) => {
      answer.once('close', () => onward.writableEnded || onward.destroy());
      resolve(answer);
    });
    onward.on('error', (cause) => reject(unreachable(peer, cause)));
    // The rest of a refused upload is read and dropped. Closing the client's socket could lose the refusal.
    onward.on('close', () => raw.unpipe(onward).resume());
    onward.on('timeout', () => {
      reject(timedOut(peer, IDLE_TIMEOUT_MS));
      onward.destroy();
    });
    // Not `pipeline`, which on a failure would close the client's socket before the refusal is sent.
    raw.pipe(onward);
  });
}

/**
 * A reverse proxy for one request: both bodies stream through unread. It uses the connection pools of every other
 * outgoing call, and so the same outbound proxy and the same check of certificates.
 */
export async function forwardTo(
  destination: Destination,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<void> {
  const { signal } = new DisconnectSignal(reply);
  try {
    const answer = await ask(request, destination, signal);
    const { 'transfer-encoding': _, vary, ...headers } = endToEnd(answer.headers);
    if (vary) addVary(reply, vary);
    reply
      .code(answer.statusCode ?? 502)
      .headers(headers)
      .send(answer);
  } catch (err) {
    if (signal?.aborted) return;
    request.log.warn({ err }, 'A request could not be passed on');
    throw err;
  }
}
