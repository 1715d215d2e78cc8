import { createHash, randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { Environment } from '../config/yaml/variables.js';
import { quote, StoregraphError } from '../errors.js';
import { mustBeShared, readOrCreateSecret } from './secret-file.js';

export interface TokenKey {
  readonly id: string;
  readonly secret: Uint8Array;
}

/** The first key encrypts; every key decrypts. */
export type Keystore = readonly [TokenKey, ...TokenKey[]];

const KEY_BYTES = 32;

const jwkSet = z.object({
  keys: z.array(z.object({ kty: z.string(), kid: z.string().optional(), k: z.string().optional() })),
});

export function generateJwk(): Record<string, string> {
  const [kid, k] = [randomBytes(8).toString('hex'), randomBytes(KEY_BYTES).toString('base64url')];
  return { kty: 'oct', kid, use: 'enc', alg: 'A256GCM', k };
}

/** The RFC 7638 thumbprint, which is also the `kid` that node-jose gives to a key without one. */
function thumbprint(k: string): string {
  return createHash('sha256')
    .update(JSON.stringify({ k, kty: 'oct' }))
    .digest('base64url');
}

/** Parses a JWK set. No message quotes the text, which is secret. */
export function parseKeystore(text: string, source: string): Keystore {
  const broken = (cause: string) =>
    new StoregraphError('CONFIGURATION_INVALID', `The keystore in ${source} is broken: ${cause}.`);

  let set: z.infer<typeof jwkSet>;
  try {
    set = jwkSet.parse(JSON.parse(text));
  } catch {
    throw broken('it is not a JWK set, as in {"keys":[{"kty":"oct","kid":"…","k":"…"}]}');
  }

  const keys = set.keys.map(({ kty, kid, k = '' }, index) => {
    const secret = Buffer.from(k, 'base64url');
    if (kty !== 'oct') throw broken(`key ${index + 1} has the type ${quote(kty)}, not "oct"`);
    if (secret.length !== KEY_BYTES) throw broken(`key ${index + 1} has ${secret.length * 8} bits, not 256`);
    return { id: kid ?? thumbprint(k), secret };
  });
  const [first, ...rest] = keys;
  if (!first) throw broken('it holds no key');
  if (new Set(keys.map(({ id }) => id)).size < keys.length) throw broken('two keys have the same "kid"');
  return [first, ...rest];
}

export const keystoreFile = (dataFolder: string): string => join(dataFolder, 'keystore.json');

export interface KeystoreSource {
  /** A variable, or a path. */
  readonly name: string;
  readonly isFile: boolean;
  readonly text: string;
}

export function findKeystore(env: Environment, dataFolder: string): KeystoreSource | undefined {
  for (const name of ['JWK_KEYSTORE', 'JWE_KEYSTORE']) {
    const text = env[name];
    if (text) return { name, isFile: false, text };
  }
  const name = keystoreFile(dataFolder);
  return existsSync(name) ? { name, isFile: true, text: readFileSync(name, 'utf8').trim() } : undefined;
}

export function loadKeystore(env: Environment, dataFolder: string): Keystore {
  const found = findKeystore(env, dataFolder);
  if (found) return parseKeystore(found.text, found.name);
  if (env.DATABASE_URL) throw mustBeShared('JWK_KEYSTORE');
  const file = keystoreFile(dataFolder);
  const text = readOrCreateSecret(file, () => JSON.stringify({ keys: [generateJwk()] }));
  return parseKeystore(text, file);
}
