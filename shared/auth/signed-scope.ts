import { createHmac, timingSafeEqual } from 'node:crypto';
import type { Scope } from '../channels/scope.js';
import type { Keystore, TokenKey } from './keystore.js';

/** Carries the scope from the gateway to a service: base64url JSON, a dot, and a signature. */
export const SCOPE_HEADER = 'storegraph-scope';

function sign(payload: string, { secret }: TokenKey): Buffer {
  const signingKey = createHmac('sha256', secret).update(SCOPE_HEADER).digest();
  return createHmac('sha256', signingKey).update(payload).digest();
}

export function signScope(scope: Scope, [key]: Keystore): string {
  const payload = Buffer.from(JSON.stringify(scope)).toString('base64url');
  return `${payload}.${sign(payload, key).toString('base64url')}`;
}

/** The scope in the header, provided that a holder of the keystore signed it. */
export function verifyScope(header: string, keystore: Keystore): Scope | undefined {
  const [payload = '', signature = ''] = header.split('.');
  const given = Buffer.from(signature, 'base64url');
  const signed = keystore.some((key) => {
    const expected = sign(payload, key);
    return given.length === expected.length && timingSafeEqual(given, expected);
  });
  return signed ? JSON.parse(Buffer.from(payload, 'base64url').toString()) : undefined;
}
