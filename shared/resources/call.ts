import { parseInput } from '../http/input.js';
import type { Variables } from './address.js';
import { headerMap } from './settings.js';

/** How to make one call, where a plain GET will not do. */
export interface ExchangeHint {
  /** GET, or POST when there is a body. */
  readonly method?: string;
  readonly headers?: Readonly<Record<string, string>>;
  /** Added to the path's own. A list repeats its name, and an absent value is left out. */
  readonly query?: Variables;
  /** Text and bytes go as they are, `URLSearchParams` as a form, and anything else as JSON. */
  readonly body?: unknown;
  /** A shopper's bearer token, sent in place of the space's own authentication. */
  readonly credential?: string;
  /** Says that a POST changes nothing, as a search does, so that it may be retried, shared and cached. */
  readonly safe?: boolean;
  /** `false` goes past the space's cache. */
  readonly cache?: boolean;
  readonly signal?: AbortSignal;
}

/** A request, complete but for the space's own authentication. */
export interface Call {
  readonly url: URL;
  readonly method: string;
  /** By lower-case name. */
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string | Buffer;
  readonly safe: boolean;
  /** The shopper's credential, when the call carries one. */
  readonly shopper?: string;
}

const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

function encodeBody(body: unknown): { content?: string | Buffer; type?: string } {
  if (body === undefined) return {};
  if (typeof body === 'string') return { content: body, type: 'text/plain; charset=utf-8' };
  if (body instanceof Uint8Array) return { content: Buffer.from(body), type: 'application/octet-stream' };
  if (body instanceof URLSearchParams) {
    return { content: body.toString(), type: 'application/x-www-form-urlencoded' };
  }
  return { content: JSON.stringify(body), type: 'application/json' };
}

export function lowerCaseNames(headers: Readonly<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
}

export function prepareCall(url: URL, spaceHeaders: Call['headers'], hint: ExchangeHint): Call {
  const { content: body, type } = encodeBody(hint.body);
  const method = hint.method?.toUpperCase() ?? (body === undefined ? 'GET' : 'POST');
  const bearer = hint.credential === undefined ? {} : { authorization: `Bearer ${hint.credential}` };
  const own = lowerCaseNames(parseInput(headerMap, { ...hint.headers, ...bearer }, 'A header'));
  return {
    url,
    method,
    body,
    headers: { ...(type && { 'content-type': type }), ...spaceHeaders, ...own },
    safe: hint.safe ?? SAFE_METHODS.includes(method),
    shopper: own.authorization ?? own.cookie,
  };
}
