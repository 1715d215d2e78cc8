import { z } from 'zod';
import type { Database, Transaction } from '../database/database.js';
import type { Migrations, Queries } from '../database/tables.js';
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

/** Ends sign-ins for good: their tokens are refused everywhere, and cannot be refreshed. */
export async function revokeSignIns(transaction: Transaction, ids: readonly string[]): Promise<void> {
  for (const id of ids) {
    const revoked = await transaction
      .updateTable('sign_ins')
      .set({ revoked_at: Date.now() })
      .where('id', '=', id)
      .where('revoked_at', 'is', null)
      .returning('expires_at')
      .executeTakeFirst();
    if (revoked) transaction.announce(revocations, { id, expiresAt: revoked.expires_at });
  }
}

/** Ends all of a shopper's sign-ins, apart from `keep`. */
export async function revokeShopper(
  transaction: Transaction,
  shopperId: string,
  keep?: string,
): Promise<void> {
  const live = await transaction
    .selectFrom('sign_ins')
    .select('id')
    .where('shopper_id', '=', shopperId)
    .where('revoked_at', 'is', null)
    .execute();
  await revokeSignIns(
    transaction,
    live.map(({ id }) => id).filter((id) => id !== keep),
  );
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
