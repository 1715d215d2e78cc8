/** The server refused a request, with one of the codes in docs/errors.md. */
export class Refusal extends Error {
  readonly code: string | undefined;

  constructor(message: string, code?: string) {
    super(message);
    this.code = code;
  }
}

const TOKEN = 'storefront-token';

const hasToken = (): boolean => localStorage.getItem(TOKEN) !== null;

/** Paths are relative to the page's `<base>`, so under `/eu/` they reach that channel. */
export async function post<Answer>(path: string, body: object): Promise<Answer> {
  const token = localStorage.getItem(TOKEN);
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
  const response = await fetch(path, { method: 'POST', headers, body: JSON.stringify(body) }).catch(() => {});
  const answer = await response?.json().catch(() => {});
  if (!answer) throw new Error('The shop cannot be reached. Check your connection, and try again.');

  const [error] = answer.errors ?? [];
  // Part of an answer is worth showing: a product, say, while the articles are down.
  if (error && !Object.values(answer.data ?? {}).some(Boolean))
    throw new Refusal(error.message, error.extensions?.code);
  return answer;
}

/** With no credentials this starts a guest. A guest who then gives some keeps their cart and orders. */
export async function signIn(body: {
  username?: string;
  password?: string;
  type?: 'refresh';
}): Promise<void> {
  const { authorization } = await post<{ authorization: string }>('signin', body);
  localStorage.setItem(TOKEN, authorization);
}

export async function signOut(): Promise<void> {
  await withSession(() => post('signout', {}));
  localStorage.removeItem(TOKEN);
}

const isRefusal = (error: unknown, ...codes: string[]): boolean =>
  error instanceof Refusal && codes.includes(error.code ?? '');

async function renew(): Promise<void> {
  try {
    if (hasToken()) return await signIn({ type: 'refresh' });
  } catch (error) {
    // Only an expired session is dropped. A network error must not cost the shopper their cart.
    if (!isRefusal(error, 'FORBIDDEN', 'TOKEN_INVALID')) throw error;
    localStorage.removeItem(TOKEN);
  }
  await signIn({});
}

let renewal: Promise<void> | undefined;

/** Sends a request again with a fresh token, if it needed one. The renewal is single-flight. */
export async function withSession<Answer>(send: () => Promise<Answer>): Promise<Answer> {
  try {
    return await send();
  } catch (error) {
    if (!isRefusal(error, 'UNAUTHENTICATED', 'TOKEN_INVALID')) throw error;
    renewal ??= renew().finally(() => {
      renewal = undefined;
    });
    await renewal;
    return send();
  }
}
