import { createHmac, randomUUID } from 'node:crypto';
import type { Stop } from '../async/periodic-task.js';
import { isExpired, keepRenewing, type Lease, leaseFor } from '../database/lease.js';
import type { Migrations, Queries } from '../database/tables.js';
import { quote, StoregraphError } from '../errors.js';
import type { Store } from '../store.js';
import type { Keystore, TokenKey } from './keystore.js';

/** A process that serves the store. Keys appear as fingerprints, which give nothing away. */
export interface Replica extends Lease {
  /** Its keystore, in order, separated by spaces. */
  token_keys: string;
  /** Made with its first token key, so that a weak admin key cannot be guessed from the database. */
  admin_key: string;
}

declare module '../database/tables.js' {
  interface Tables {
    replicas: Replica;
  }
}

export const replicaMigrations: Migrations = {
  '0004_replicas': {
    up: (db) =>
      db.schema
        .createTable('replicas')
        .addColumn('holder', 'text', (column) => column.primaryKey())
        .addColumn('host', 'text', (column) => column.notNull())
        .addColumn('pid', 'integer', (column) => column.notNull())
        .addColumn('expires_at', 'bigint', (column) => column.notNull())
        .addColumn('token_keys', 'text', (column) => column.notNull())
        .addColumn('admin_key', 'text', (column) => column.notNull())
        .execute(),
  },
};

const fingerprint = ({ secret }: TokenKey, text: string): string =>
  createHmac('sha256', secret).update(`fingerprint:${text}`).digest('base64url');

/** A token names its key by id, so the id is part of what must match. */
const printOf = (key: TokenKey): string => fingerprint(key, key.id);

export const holdsKey = ({ token_keys }: Replica, key: TokenKey): boolean =>
  token_keys.split(' ').includes(printOf(key));

export const describeReplica = ({ host, pid }: Replica): string => `process ${pid} on ${quote(host)}`;

export async function runningReplicas(db: Queries): Promise<Replica[]> {
  return (await db.selectFrom('replicas').selectAll().execute()).filter((replica) => !isExpired(replica));
}

/** Each must read what the other encrypts, and both must take the same root admin key. */
function requireSameKeys(other: Replica, keystore: Keystore, adminKeys: readonly string[]): void {
  const differs = (what: string, fix: string) =>
    new StoregraphError(
      'CONFIGURATION_INVALID',
      `${what} differs from that of ${describeReplica(other)}, which serves this store. ${fix}`,
    );
  const theirs = keystore.find((key) => other.token_keys.startsWith(printOf(key)));
  if (!theirs || !holdsKey(other, keystore[0])) {
    const fix =
      'Use the same JWK_KEYSTORE, add a key with `storegraph keys rotate --stage`, or stop that process.';
    throw differs('The keystore', fix);
  }
  if (!adminKeys.some((key) => fingerprint(theirs, key) === other.admin_key)) {
    const fix = 'Use the same STOREGRAPH_ADMIN_KEY, or put the old one in STOREGRAPH_PREVIOUS_ADMIN_KEY.';
    throw differs('The admin key', fix);
  }
}

/** Lists this process among the store's replicas until it stops, provided that its keys fit theirs. */
export async function joinReplicas(store: Store, keystore: Keystore, rootKey: string): Promise<Stop> {
  const { database, env, log } = store;
  const holder = randomUUID();
  const keys = { token_keys: keystore.map(printOf).join(' '), admin_key: fingerprint(keystore[0], rootKey) };
  const adminKeys = [rootKey, env.STOREGRAPH_PREVIOUS_ADMIN_KEY?.trim() || rootKey];

  function register(db: Queries): Promise<unknown> {
    const lease = leaseFor(holder);
    return db
      .insertInto('replicas')
      .values({ ...lease, ...keys })
      .onConflict((conflict) => conflict.column('holder').doUpdateSet(lease))
      .execute();
  }

  await database.write(async (db) => {
    await db.deleteFrom('replicas').where('expires_at', '<', Date.now()).execute();
    for (const other of await runningReplicas(db)) requireSameKeys(other, keystore, adminKeys);
    await register(db);
  });
  const renew = () => database.write(register);
  const stop = keepRenewing('stay listed as a replica', renew, log);

  return async () => {
    await stop();
    await database
      .write((db) => db.deleteFrom('replicas').where('holder', '=', holder).execute())
      .catch((err) => log.warn({ err }, 'Could not leave the list of replicas. The entry will lapse.'));
  };
}
