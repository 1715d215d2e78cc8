import { z } from 'zod';
import { quote, StoregraphError } from '../errors.js';
import { type OutboundRequest, send } from '../http/outbound.js';
import type { OAuth2Settings, SpaceSettings } from './settings.js';

/** How a space authenticates to its backend. */
export interface Authentication {
  /** The value of the `authorization` header. */
  header(): Promise<string>;
  /** Drops a header that the backend refused. Absent where no other can be had. */
  discard?(header: string): void;
}

type TokenLimits = Pick<OutboundRequest, 'peer' | 'timeoutMs' | 'maxBytes'>;

interface Token {
  readonly header: string;
  readonly renewAt: number;
  readonly expiresAt: number;
}

const MAX_RENEWAL_MARGIN_MS = 60_000;

const grant = z.object({
  access_token: z.string().regex(/^[\x20-\x7e]+$/),
  // Some servers send it as text. Without it, the token serves until it is refused.
  expires_in: z.coerce.number().positive().catch(Number.POSITIVE_INFINITY),
});
const refusal = z.object({ error: z.string() });

const basic = (user: string, password: string): string =>
  `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;

const formEncoded = (text: string): string => new URLSearchParams({ text }).toString().slice('text='.length);

function jsonIn(body: Buffer): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(body));
  } catch {
    return undefined;
  }
}

async function fetchToken(settings: OAuth2Settings, limits: TokenLimits): Promise<Token> {
  const { tokenUrl, clientId, clientSecret, scope, clientAuth, parameters } = settings;
  const form = new URLSearchParams({
    grant_type: 'client_credentials',
    ...(scope && { scope }),
    ...(clientAuth === 'body' && { client_id: clientId, client_secret: clientSecret }),
    ...parameters,
  });
  const ask = (authorization: string) => {
    const headers = {
      accept: 'application/json',
      'content-type': 'application/x-www-form-urlencoded',
      ...(clientAuth === 'header' && { authorization }),
    };
    return send({ ...limits, url: tokenUrl, method: 'POST', headers, body: `${form}` });
  };
  const askedAt = Date.now();
  // RFC 6749, section 2.3.1, has both parts form-encoded. Many servers do not decode them, and get a second try.
  const [encoded, plain] = [
    basic(formEncoded(clientId), formEncoded(clientSecret)),
    basic(clientId, clientSecret),
  ];
  const first = await ask(encoded);
  const triesPlain = clientAuth === 'header' && plain !== encoded && [400, 401, 403].includes(first.status);
  const { status, body } = triesPlain ? await ask(plain) : first;

  const answer = jsonIn(body);
  const granted = grant.safeParse(answer).data;
  if (!granted) {
    const reason = refusal.safeParse(answer).data?.error;
    const detail = reason === undefined ? `status ${status}` : `status ${status}, ${quote(reason)}`;
    throw new StoregraphError('UPSTREAM_FAILED', `${limits.peer} was given no access token (${detail}).`);
  }
  const lifetimeMs = granted.expires_in * 1000;
  const expiresAt = askedAt + lifetimeMs;
  const renewAt = expiresAt - Math.min(MAX_RENEWAL_MARGIN_MS, lifetimeMs / 5);
  return { header: `Bearer ${granted.access_token}`, renewAt, expiresAt };
}

function oauth2(settings: OAuth2Settings, limits: TokenLimits): Authentication {
  let token: Token | undefined;
  let renewal: Promise<Token> | undefined;

  async function renew(): Promise<Token> {
    try {
      token = await fetchToken(settings, limits);
      return token;
    } finally {
      renewal = undefined;
    }
  }

  return {
    async header() {
      if (token && Date.now() < token.renewAt) return token.header;
      renewal ??= renew();
      if (!token || Date.now() >= token.expiresAt) return (await renewal).header;
      // Refresh-ahead: the old token is still valid, so nobody waits. If this renewal fails, the next call starts another.
      renewal.catch(() => {});
      return token.header;
    },
    discard(header) {
      // Calls that were refused together must not each throw away the token that the first of them fetched.
      if (token?.header === header) token = undefined;
    },
  };
}

export function authenticationFor(peer: string, settings: SpaceSettings): Authentication | undefined {
  const { auth, timeout: timeoutMs } = settings;
  if (!auth) return undefined;
  if (auth.type === 'oauth2') return oauth2(auth, { peer, timeoutMs, maxBytes: 1024 * 1024 });
  const header = auth.type === 'basic' ? basic(auth.username, auth.password) : `Bearer ${auth.token}`;
  return { header: async () => header };
}
