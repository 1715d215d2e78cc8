import { z } from 'zod';
import type { AccessData } from '../../../../shared/auth/access-data.js';
import type { Grant } from '../../../../shared/auth/tokens.js';
import { notSupported } from '../../../../shared/channels/connector-names.js';
import { StoregraphError } from '../../../../shared/errors.js';
import type { SignInBody, SignInRequest } from '../../connector.js';
import { BackendError } from './failures.js';
import { CATALOG_SCOPES, type Project } from './project.js';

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

/** A login under the guest's token gives their carts to the customer. If that fails, the sign-in still stands. */
async function mergeGuest(project: Project, guest: AccessData, { username, password, authHint }: SignInBody) {
  const replaces = authHint?.mergeWithExistingCustomerCart === false;
  const activeCartSignInMode = replaces ? 'UseAsNewActiveCustomerCart' : 'MergeWithExistingCustomerCart';
  await project
    .call(z.unknown(), '/me/login', {
      shopper: guest,
      body: { email: username?.trim(), password, activeCartSignInMode },
    })
    .catch((err) => project.log.warn({ err }, "Could not hand a guest's cart to the customer"));
}

export async function signIn(
  project: Project,
  { body, previous }: SignInRequest,
): Promise<Grant | undefined> {
  if (body.authHint?.token) throw notSupported(project.name, 'federated sign-in');
  const { username, password } = body;
  const scope = project.oauthScope([...SHOPPER_SCOPES, ...project.settings.extraScopes]);
  if (!username && !password) {
    const form = { grant_type: 'client_credentials', scope };
    return grantFor(await project.authorize(backendToken, '/{projectKey}/anonymous/token', form));
  }
  if (!username || !password) return undefined;

  const form = { grant_type: 'password', username: username.trim(), password, scope };
  const grant = grantFor(await project.authorize(backendToken, '/{projectKey}/customers/token', form));
  if (previous && previous.customerId === undefined) await mergeGuest(project, previous, body);
  return grant;
}

/** The refresh token is given once, at sign-in, and so is carried from each token to the next. */
export async function refresh(project: Project, access: AccessData): Promise<Grant | undefined> {
  const { shopperId, customerId, accessToken } = access;
  const { refresh_token } = accessToken;
  if (typeof refresh_token !== 'string') return undefined;
  try {
    const token = await project.authorize(backendToken, '/token', {
      grant_type: 'refresh_token',
      refresh_token,
    });
    return { shopperId, customerId, ...tokenFields({ refresh_token, ...token }) };
  } catch (error) {
    // An outage must not sign anyone out, so only a refusal of the token itself ends the sign-in.
    if (error instanceof BackendError && error.status === 400) return undefined;
    throw error;
  }
}
