import { CompactEncrypt, compactDecrypt } from 'jose';
import { z } from 'zod';
import { StoregraphError } from '../errors.js';
import type { Keystore } from './keystore.js';

/** The credential of a commerce backend, in the shape of an OAuth 2 token answer. */
export interface BackendToken {
  readonly access_token: string;
  readonly [field: string]: unknown;
}

/** What a token holds. */
export interface AccessData {
  /** For the `local` connector, `access_token` is the id of the sign-in. */
  readonly accessToken: BackendToken;
  /** The connector that signed the shopper in. */
  readonly connector: string;
  readonly signInId: string;
  /** Owns carts, orders and payments. It survives a refresh. */
  readonly shopperId: string;
  /** Absent for a guest. */
  readonly customerId?: string;
  /** When the token was issued and when it expires, in seconds since 1970. */
  readonly iat: number;
  readonly exp: number;
}

const accessData: z.ZodType<AccessData> = z.object({
  accessToken: z.looseObject({ access_token: z.string() }),
  connector: z.string(),
  signInId: z.string(),
  shopperId: z.string(),
  customerId: z.string().optional(),
  iat: z.number(),
  exp: z.number(),
});

/** Checked on the way in too: a connector's mistake should fail its sign-in, not give a token that nobody can read. */
export function encryptAccessData(access: AccessData, [key]: Keystore): Promise<string> {
  return new CompactEncrypt(Buffer.from(JSON.stringify(accessData.parse(access))))
    .setProtectedHeader({ alg: 'dir', enc: 'A256GCM', kid: key.id })
    .encrypt(key.secret);
}

export async function decryptAccessData(token: string, keystore: Keystore): Promise<AccessData> {
  function secretFor({ kid }: { kid?: string }): Uint8Array {
    const key = keystore.find(({ id }) => id === kid);
    if (!key) throw new Error('The keystore has no such key.');
    return key.secret;
  }

  try {
    const { plaintext } = await compactDecrypt(token, secretFor, {
      keyManagementAlgorithms: ['dir'],
      contentEncryptionAlgorithms: ['A256GCM'],
    });
    return accessData.parse(JSON.parse(Buffer.from(plaintext).toString()));
  } catch (cause) {
    throw new StoregraphError('TOKEN_INVALID', 'The token cannot be read. Sign in again.', { cause });
  }
}
