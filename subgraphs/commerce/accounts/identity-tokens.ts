import {
  createLocalJWKSet,
  createRemoteJWKSet,
  customFetch,
  decodeJwt,
  errors,
  type JWTPayload,
  type JWTVerifyGetKey,
  jwtVerify,
} from 'jose';
import { z } from 'zod';
import { StoregraphError } from '../../../shared/errors.js';
import { send } from '../../../shared/http/outbound.js';
import { emailAddress, textLine } from '../form-fields.js';
import type { CustomerDetails } from './customers.js';
import type { IdentityProvider } from './settings.js';

/** Who an identity provider says that the shopper is. */
export interface Identity {
  readonly issuer: string;
  readonly subject: string;
  /** Absent unless the provider vouches for the email address. */
  readonly details?: CustomerDetails;
}

const PEER = 'The identity provider';
const CLOCK_TOLERANCE_SECONDS = 30;

const claimsShape = z.object({
  sub: z.string().regex(/^\P{Cc}{1,255}$/u),
  email: emailAddress.optional().catch(undefined),
  email_verified: z.union([z.boolean(), z.stringbool()]).optional().catch(false),
  given_name: textLine.catch(undefined),
  family_name: textLine.catch(undefined),
});

const keySetShape = z.object({ keys: z.array(z.looseObject({ kty: z.string() })) });

const refused = (why: string) => new StoregraphError('INVALID_CREDENTIALS', `The identity token ${why}.`);

async function fetchKeySet(url: string): Promise<Response> {
  const { body } = await send({ peer: PEER, url, timeoutMs: 5000, maxBytes: 1024 * 1024 });
  try {
    return Response.json(keySetShape.parse(JSON.parse(body.toString())));
  } catch (cause) {
    throw new StoregraphError('UPSTREAM_FAILED', `${PEER} did not answer with its keys.`, { cause });
  }
}

/** A provider's settings stay the same object until they change, and its fetched keys are kept as long. */
const keySets = new WeakMap<IdentityProvider, JWTVerifyGetKey>();

function keysOf(provider: IdentityProvider): JWTVerifyGetKey {
  const { jwksUrl, keys = [] } = provider;
  const keySet =
    keySets.get(provider) ??
    (jwksUrl
      ? createRemoteJWKSet(new URL(jwksUrl), { [customFetch]: fetchKeySet })
      : createLocalJWKSet({ keys }));
  keySets.set(provider, keySet);
  return keySet;
}

function providerOf({ iss, aud }: JWTPayload, providers: readonly IdentityProvider[]): IdentityProvider {
  const provider = providers.find(
    ({ issuer, audience }) => issuer === iss && [aud].flat().includes(audience),
  );
  if (!provider) throw refused('is not from an issuer, or not for an audience, that this shop knows');
  return provider;
}

async function verify(token: string, providers: readonly IdentityProvider[]): Promise<Identity> {
  const provider = providerOf(decodeJwt(token), providers);
  const { issuer, audience, trustEmail } = provider;
  const checks = { issuer, audience, requiredClaims: ['exp'], clockTolerance: CLOCK_TOLERANCE_SECONDS };
  const claims = claimsShape.safeParse((await jwtVerify(token, keysOf(provider), checks)).payload);
  if (!claims.success) throw refused('names no subject');

  const { sub: subject, email, email_verified = trustEmail, given_name, family_name } = claims.data;
  const details =
    email && email_verified ? { email, firstName: given_name, lastName: family_name } : undefined;
  return { issuer, subject, details };
}

/** Verifies a JWT against the public keys of the provider that it names. */
export async function verifyIdentity(
  token: string,
  providers: readonly IdentityProvider[],
): Promise<Identity> {
  if (providers.length === 0) {
    throw new StoregraphError('FORBIDDEN', 'This shop has no identity provider. Sign in with a password.');
  }
  return verify(token, providers).catch((error) => {
    if (error instanceof errors.JWTExpired) throw refused('has expired');
    throw error instanceof errors.JOSEError ? refused('cannot be verified') : error;
  });
}
