import type { Migrations, Queries } from './tables.js';

/*
 * A checkpoint is a random id that ties a cache to one store's history. It is committed after the cache's data was read,
 * so a store that has it also has that data. One id for the whole store would not do: a copy of the database's files
 * keeps the id, and once it is put back it goes on to use the same generation numbers for other changes.
 */

declare module './tables.js' {
  interface Tables {
    checkpoints: { id: string };
  }
}

export const checkpointMigrations: Migrations = {
  '0900_checkpoints': {
    up: ({ schema }) =>
      schema
        .createTable('checkpoints')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .execute(),
  },
};

export async function addCheckpoint(db: Queries, id: string): Promise<void> {
  await db.insertInto('checkpoints').values({ id }).execute();
}

export async function hasCheckpoint(db: Queries, id: string): Promise<boolean> {
  return (await db.selectFrom('checkpoints').select('id').where('id', '=', id).execute()).length > 0;
}

export async function removeCheckpoint(db: Queries, id: string): Promise<void> {
  await db.deleteFrom('checkpoints').where('id', '=', id).execute();
}

/** Gives the store a new identity: no cache that was made before is taken for its own. */
export async function clearCheckpoints(db: Queries): Promise<void> {
  await db.deleteFrom('checkpoints').execute();
}
