import type { ExpressionOrFactory, SqlBool } from 'kysely';
import { z } from 'zod';
import type { Database, Transaction } from '../database/database.js';
import type { Migrations, Queries, Tables } from '../database/tables.js';
import { defineTopic } from '../database/topic.js';

declare module '../database/tables.js' {
  interface Tables {
    sign_ins: {
      id: string;
      shopper_id: string;
      /** No token of this sign-in outlives this time, and none is refreshed after it. */
      expires_at: number;
      revoked_at: number | null;
    };
  }
}

export const signInMigrations: Migrations = {
  '0002_sign_ins': {
    async up(db) {
      await db.schema
        .createTable('sign_ins')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('shopper_id', 'text', (column) => column.notNull())
        .addColumn('expires_at', 'bigint', (column) => column.notNull())
        .addColumn('revoked_at', 'bigint')
        .execute();
      for (const column of ['shopper_id', 'expires_at', 'revoked_at']) {
        await db.schema.createIndex(`sign_ins_by_${column}`).on('sign_ins').column(column).execute();
      }
    },
  },
};

const revocations = defineTopic('revocations', z.object({ id: z.string(), expiresAt: z.number() }), {
  isNarrow: true,
});

export async function isLive(db: Queries, id: string): Promise<boolean> {
  const signIn = await db.selectFrom('sign_ins').selectAll().where('id', '=', id).executeTakeFirst();
  return signIn !== undefined && signIn.revoked_at === null && signIn.expires_at > Date.now();
}

/** Extends a sign-in, and tells whether it was live. */
export async function extendSignIn(db: Queries, id: string, expiresAt: number): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable('sign_ins')
    .set({ expires_at: expiresAt })
    .where('id', '=', id)
    .where('revoked_at', 'is', null)
    .where('expires_at', '>', Date.now())
    .executeTakeFirst();
  return numUpdatedRows > 0;
}

/**
 * Ends sign-ins for good: their tokens are refused everywhere, and cannot be refreshed. Under the shopper's lock, a
 * new sign-in is either on record by now, or comes after the commit and sees its reason, such as a new password.
 */
async function revoke(
  transaction: Transaction,
  shopperId: string,
  which: ExpressionOrFactory<Tables, 'sign_ins', SqlBool>,
): Promise<void> {
  await transaction.lock([shopperId]);
  const revoked = await transaction
    .updateTable('sign_ins')
    .set({ revoked_at: Date.now() })
    .where(which)
    .where('revoked_at', 'is', null)
    .returning(['id', 'expires_at as expiresAt'])
    .execute();
  for (const signIn of revoked) transaction.announce(revocations, signIn);
}

export function revokeSignIn(transaction: Transaction, shopperId: string, id: string): Promise<void> {
  return revoke(transaction, shopperId, (eb) => eb('id', '=', id));
}

/** Ends all of a shopper's sign-ins, apart from `keep`. */
export function revokeShopper(transaction: Transaction, shopperId: string, keep = ''): Promise<void> {
  return revoke(transaction, shopperId, (eb) => eb('shopper_id', '=', shopperId).and('id', '<>', keep));
}

export interface Revocations {
  has(signInId: string): boolean;
  /** Drops those whose tokens have all expired anyway. */
  forgetExpired(): void;
}

/** Keeps the revoked sign-ins in memory, so that a public read needs no query. */
export async function followRevocations(database: Database): Promise<Revocations> {
  const expiries = new Map<string, number>();
  const apply = (changes: readonly { id: string; expiresAt: number }[]) => {
    for (const { id, expiresAt } of changes) expiries.set(id, expiresAt);
  };
  const revoked = database.read
    .selectFrom('sign_ins')
    .select(['id', 'expires_at as expiresAt'])
    .where('revoked_at', 'is not', null);
  await database.follow(revocations, { load: async () => apply(await revoked.execute()), apply });

  return {
    has: (id) => expiries.has(id),
    forgetExpired() {
      for (const [id, expiresAt] of expiries) if (expiresAt < Date.now()) expiries.delete(id);
    },
  };
}
