import {
  type AccessData,
  type BackendToken,
  decryptAccessData,
  encryptAccessData,
} from '../../../../shared/auth/access-data.js';
import type { Migrations, Queries } from '../../../../shared/database/tables.js';
import type { Platform } from '../../../../shared/platform.js';

declare module '../../../../shared/database/tables.js' {
  interface Tables {
    /** `access` is the guest's access data with the backend's credential, encrypted as a token is. */
    guest_sessions: { sign_in_id: string; access: string };
  }
}

export const guestSessionMigrations: Migrations = {
  '1100_guest_sessions': {
    up: (db) =>
      db.schema
        .createTable('guest_sessions')
        .addColumn('sign_in_id', 'text', (column) => column.primaryKey())
        .addColumn('access', 'text', (column) => column.notNull())
        .execute(),
  },
};

export async function removeEndedSessions(db: Queries): Promise<void> {
  await db
    .deleteFrom('guest_sessions')
    .where('sign_in_id', 'not in', db.selectFrom('sign_ins').select('id'))
    .execute();
}

/**
 * Under `lazySessions`, a guest's token has no credential of the backend. Theirs is fetched at the first write,
 * and kept in the database, since a token that has been issued cannot be changed.
 */
export interface GuestSessions {
  /** The shopper with the backend's credential, or undefined for a guest who has stored nothing there. */
  find(shopper: AccessData): Promise<AccessData | undefined>;
  /** The same, opening an anonymous session if there is none. */
  open(shopper: AccessData): Promise<AccessData>;
}

export function guestSessions(
  { database, keystore }: Platform,
  anonymousToken: () => Promise<BackendToken>,
): GuestSessions {
  async function find(shopper: AccessData): Promise<AccessData | undefined> {
    if (shopper.accessToken.access_token !== shopper.signInId) return shopper;
    const row = await database.read
      .selectFrom('guest_sessions')
      .select('access')
      .where('sign_in_id', '=', shopper.signInId)
      .executeTakeFirst();
    return row && decryptAccessData(row.access, keystore);
  }

  async function start(shopper: AccessData): Promise<AccessData> {
    const access = await encryptAccessData({ ...shopper, accessToken: await anonymousToken() }, keystore);
    // Of two requests that start one at once, both go on with the session that was stored first.
    const stored = await database.write((db) =>
      db
        .insertInto('guest_sessions')
        .values({ sign_in_id: shopper.signInId, access })
        .onConflict((conflict) => conflict.column('sign_in_id').doUpdateSet({ sign_in_id: shopper.signInId }))
        .returning('access')
        .executeTakeFirstOrThrow(),
    );
    return decryptAccessData(stored.access, keystore);
  }

  return { find, open: async (shopper) => (await find(shopper)) ?? start(shopper) };
}
