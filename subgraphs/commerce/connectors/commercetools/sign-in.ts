import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { AccessData } from '../../../../shared/auth/access-data.js';
import type { Grant } from '../../../../shared/auth/tokens.js';
import { notSupported } from '../../../../shared/channels/connector-names.js';
import { StoregraphError } from '../../../../shared/errors.js';
import type { SignInBody, SignInRequest } from '../../connector.js';
import { BackendError, hasCode } from './failures.js';
import type { GuestSessions } from './guest-sessions.js';
import { CATALOG_SCOPES, type Project, retryOnConflict } from './project.js';

const SHOPPER_SCOPES = [...CATALOG_SCOPES, 'manage_my_profile', 'manage_my_orders', 'manage_my_payments'];

const backendToken = z.object({
  access_token: z.string(),
  token_type: z.string(),
  expires_in: z.number(),
  scope: z.string(),
  refresh_token: z.string().optional(),
});

type BackendToken = z.infer<typeof backendToken>;

const tokenFields = (accessToken: BackendToken) => ({
  accessToken,
  expiresAt: Date.now() + accessToken.expires_in * 1000,
});

/** The backend names a token's holder among its scopes: `customer_id:…` or `anonymous_id:…`. */
function grantFor(token: BackendToken): Grant {
  const holder = (kind: string) => new RegExp(`(?:^| )${kind}:(\\S+)`).exec(token.scope)?.[1];
  const customerId = holder('customer_id');
  const shopperId = customerId ?? holder('anonymous_id');
  if (!shopperId)
    throw new StoregraphError('UPSTREAM_FAILED', 'commercetools gave a token that names no shopper.');
  return { shopperId, customerId, ...tokenFields(token) };
}

const shopperScope = (project: Project): string =>
  project.oauthScope([...SHOPPER_SCOPES, ...project.settings.extraScopes]);

export function anonymousToken(project: Project): Promise<BackendToken> {
  const form = { grant_type: 'client_credentials', scope: shopperScope(project) };
  return project.authorize(backendToken, '/{projectKey}/anonymous/token', form);
}

/** The refresh token is given once, at sign-in, and so is carried from each token to the next. */
async function renew(project: Project, { accessToken }: AccessData): Promise<BackendToken | undefined> {
  const { refresh_token } = accessToken;
  if (typeof refresh_token !== 'string') return undefined;
  try {
    const form = { grant_type: 'refresh_token', refresh_token };
    return { refresh_token, ...(await project.authorize(backendToken, '/token', form)) };
  } catch (error) {
    // An outage must not sign anyone out, so only a refusal of the token itself ends the sign-in.
    if (error instanceof BackendError && error.status === 400) return undefined;
    throw error;
  }
}

/** A login under the guest's token gives their carts to the customer. */
async function mergeGuest(project: Project, guest: AccessData, { username, password, authHint }: SignInBody) {
  const replaces = authHint?.mergeWithExistingCustomerCart === false;
  const activeCartSignInMode = replaces ? 'UseAsNewActiveCustomerCart' : 'MergeWithExistingCustomerCart';
  const body = { email: username?.trim(), password, activeCartSignInMode };
  const logIn = (shopper: AccessData) =>
    retryOnConflict(() => project.call(z.unknown(), '/me/login', { shopper, body }));
  try {
    await logIn(guest);
  } catch (error) {
    const accessToken = hasCode(error, 'UNAUTHENTICATED') && (await renew(project, guest));
    if (!accessToken) throw error;
    await logIn({ ...guest, accessToken });
  }
}

export async function signIn(
  project: Project,
  sessions: GuestSessions,
  { body, previous }: SignInRequest,
): Promise<Grant | undefined> {
  if (body.authHint?.token) throw notSupported(project.name, 'federated sign-in');
  const { username, password } = body;
  if (!username && !password) {
    return project.settings.lazySessions
      ? { shopperId: randomUUID() }
      : grantFor(await anonymousToken(project));
  }
  if (!username || !password) return undefined;

  const form = { grant_type: 'password', username: username.trim(), password, scope: shopperScope(project) };
  const grant = grantFor(await project.authorize(backendToken, '/{projectKey}/customers/token', form));
  const guest = previous && previous.customerId === undefined && (await sessions.find(previous));
  if (guest) {
    // The sign-in stands even so.
    await mergeGuest(project, guest, body).catch((err) =>
      project.log.warn({ err }, "Could not hand a guest's cart to the customer"),
    );
  }
  return grant;
}

export async function refresh(
  project: Project,
  sessions: GuestSessions,
  access: AccessData,
): Promise<Grant | undefined> {
  const { shopperId, customerId } = access;
  const shopper = await sessions.find(access);
  if (!shopper) return { shopperId };
  const token = await renew(project, shopper);
  return token && { shopperId, customerId, ...tokenFields(token) };
}
