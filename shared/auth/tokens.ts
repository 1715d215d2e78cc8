import { randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import type { Configuration } from '../config/configuration.js';
import { defineSection, duration } from '../config/section.js';
import type { Database } from '../database/database.js';
import { executePipelined } from '../database/pipelining.js';
import { StoregraphError } from '../errors.js';
import { type AccessData, type BackendToken, decryptAccessData, encryptAccessData } from './access-data.js';
import type { Keystore } from './keystore.js';
import { extendSignIn, followRevocations, isLive, revokeSignIn } from './sign-ins.js';

export const tokenSettings = defineSection(
  'tokens',
  z
    .strictObject({
      lifetime: duration.prefault('1h').describe('How long a token works before it needs a refresh.'),
      refreshWithin: duration.prefault('30d').describe('How long an unused sign-in can still be refreshed.'),
    })
    .prefault({}),
);

/** Who has signed in, as a connector reports it. */
export interface Grant {
  readonly shopperId: string;
  readonly customerId?: string;
  /** The backend's own credential, to be encrypted in the token. */
  readonly accessToken?: BackendToken;
  /** When that credential expires, in epoch milliseconds. The token does not outlive it. */
  readonly expiresAt?: number;
  /**
   * Runs once the sign-in is on record, and throws to refuse it. A password that was changed in the
   * meantime, too early to revoke this sign-in, is caught here.
   */
  confirm?(): Promise<void>;
}

export interface Tokens {
  /** Starts a sign-in, and returns its first token. */
  issue(connector: string, grant: Grant): Promise<string>;
  /** Continues a sign-in with a new token, under the current key. `regrant` runs only if the sign-in is live. */
  refresh(access: AccessData, regrant: () => Promise<Grant>): Promise<string>;
  /** Decrypts a token, whether or not it still works. */
  open(token: string): Promise<AccessData>;
  /** Checks expiry and revocation from memory, which may trail another process by a second. */
  verify(token: string): Promise<AccessData>;
  /** Checks revocation in the database, for personal data and writes. */
  confirm(access: AccessData): Promise<void>;
  revoke(access: AccessData): Promise<void>;
  removeExpired(): Promise<void>;
}

const revokedError = () => new StoregraphError('TOKEN_INVALID', 'This sign-in has ended. Sign in again.');

/** The storefront client answers FORBIDDEN with a guest sign-in; on most codes it would keep the dead token. */
export const refreshRefused = (why: string): StoregraphError =>
  new StoregraphError('FORBIDDEN', `The token cannot be refreshed: ${why}. Sign in again.`);

export async function openTokens(
  keystore: Keystore,
  database: Database,
  config: Configuration,
): Promise<Tokens> {
  const revocations = await followRevocations(database);
  const opened = new LRUCache<string, AccessData>({ max: 20_000 });

  function signInExpiry(): number {
    const { lifetime, refreshWithin } = config.get(tokenSettings);
    return Date.now() + Math.max(lifetime, refreshWithin);
  }

  function seal(connector: string, signInId: string, grant: Grant): Promise<string> {
    const { shopperId, customerId, accessToken = { access_token: signInId }, expiresAt = Infinity } = grant;
    const now = Date.now();
    const exp = Math.min(now + config.get(tokenSettings).lifetime, expiresAt) / 1000;
    const times = { iat: Math.floor(now / 1000), exp: Math.ceil(exp) };
    return encryptAccessData({ accessToken, connector, signInId, shopperId, customerId, ...times }, keystore);
  }

  async function open(token: string): Promise<AccessData> {
    const known = opened.get(token);
    if (known) return known;
    const access = await decryptAccessData(token, keystore);
    opened.set(token, access);
    return access;
  }

  return {
    open,
    async issue(connector, grant) {
      const signIn = { id: randomUUID(), shopper_id: grant.shopperId, expires_at: signInExpiry() };
      await database.writeFor(grant.shopperId, (db) =>
        executePipelined(db, db.insertInto('sign_ins').values(signIn)),
      );
      await grant.confirm?.();
      return seal(connector, signIn.id, grant);
    },
    async refresh({ connector, shopperId, signInId }, regrant) {
      const wasLive = await database.writeFor(shopperId, (db) => extendSignIn(db, signInId, signInExpiry()));
      if (!wasLive) throw refreshRefused('its sign-in has ended');
      return seal(connector, signInId, await regrant());
    },
    async verify(token) {
      const access = opened.get(token) ?? (await open(token));
      if (revocations.has(access.signInId)) throw revokedError();
      if (access.exp * 1000 <= Date.now()) {
        throw new StoregraphError('UNAUTHENTICATED', 'The token has expired. Refresh it at /signin.');
      }
      return access;
    },
    async confirm({ signInId }) {
      if (!(await isLive(database.read, signInId))) throw revokedError();
    },
    revoke: ({ shopperId, signInId }) => database.write((db) => revokeSignIn(db, shopperId, signInId)),
    async removeExpired() {
      revocations.forgetExpired();
      // In a group, a later write could wait for a shopper whose refresh is waiting for one of these rows.
      await database.writeAlone((db) =>
        db.deleteFrom('sign_ins').where('expires_at', '<', Date.now()).execute(),
      );
    },
  };
}
