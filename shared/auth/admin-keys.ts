import { createHash, randomBytes, randomUUID, timingSafeEqual } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Environment } from '../config/yaml/variables.js';
import type { Database } from '../database/database.js';
import type { Migrations } from '../database/tables.js';
import { StoregraphError } from '../errors.js';
import { audit } from './audit-log.js';
import { bearerOf } from './bearer.js';
import type { Admin, Role } from './roles.js';
import { mustBeShared, readOrCreateSecret } from './secret-file.js';

declare module '../database/tables.js' {
  interface Tables {
    admin_keys: { id: string; name: string; role: Role; digest: string; created_at: number };
  }
}

export const adminKeyMigrations: Migrations = {
  '0003_admin_keys': {
    up: (db) =>
      db.schema
        .createTable('admin_keys')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('name', 'text', (column) => column.notNull())
        .addColumn('role', 'text', (column) => column.notNull())
        .addColumn('digest', 'text', (column) => column.notNull().unique())
        .addColumn('created_at', 'bigint', (column) => column.notNull())
        .execute(),
  },
};

export interface IssuedKey extends Admin {
  readonly id: string;
  readonly createdAt: number;
}

export interface AdminKeys {
  /** The key that may do everything. */
  readonly root: string;
  /** Who holds the key in an `authorization` header. A missing or unknown key is refused. */
  authenticate(authorization: string | undefined): Promise<Admin>;
  /** Only a digest is stored, so this is the one time that the secret is seen. */
  issue(holder: Admin, actor: string): Promise<{ key: IssuedKey; secret: string }>;
  list(): Promise<IssuedKey[]>;
  revoke(id: string, actor: string): Promise<boolean>;
}

export const generateKey = (): string => `sg_${randomBytes(24).toString('hex')}`;

/** Issued keys are random, so a fast hash protects them as well as a slow one would. */
const digestOf = (key: string): Buffer => createHash('sha256').update(key).digest();

export const rootKeyFile = (dataFolder: string): string => join(dataFolder, 'admin-key');

export function loadRootKey(env: Environment, dataFolder: string): string {
  const file = rootKeyFile(dataFolder);
  const given = env.STOREGRAPH_ADMIN_KEY?.trim();
  if (!given && env.DATABASE_URL && !existsSync(file)) throw mustBeShared('STOREGRAPH_ADMIN_KEY');
  const key = given || readOrCreateSecret(file, generateKey);
  if (!key)
    throw new StoregraphError('CONFIGURATION_INVALID', `${file} is empty. Delete it to get a new key.`);
  return key;
}

export function openAdminKeys(root: string, database: Database): AdminKeys {
  const keys = database.read.selectFrom('admin_keys');
  return {
    root,
    async authenticate(authorization) {
      const key = bearerOf(authorization);
      if (!key) throw new StoregraphError('ADMIN_KEY_INVALID', 'Send an admin key as a bearer token.');
      const digest = digestOf(key);
      if (timingSafeEqual(digest, digestOf(root))) return { name: 'root', role: 'admin' };
      const [holder] = await keys
        .select(['name', 'role'])
        .where('digest', '=', digest.toString('hex'))
        .execute();
      if (!holder) throw new StoregraphError('ADMIN_KEY_INVALID', 'This admin key is not known.');
      return holder;
    },
    async issue({ name, role }, actor) {
      const [id, secret, createdAt] = [randomUUID(), generateKey(), Date.now()];
      const row = { id, name, role, digest: digestOf(secret).toString('hex'), created_at: createdAt };
      await database.write(async (db) => {
        await db.insertInto('admin_keys').values(row).execute();
        await audit(db, { actor, action: 'key.issued', subject: id, detail: `${name} (${role})` });
      });
      return { key: { id, name, role, createdAt }, secret };
    },
    list: () =>
      keys.select(['id', 'name', 'role', 'created_at as createdAt']).orderBy('created_at').execute(),
    revoke: (id, actor) =>
      database.write(async (db) => {
        const key = await db.deleteFrom('admin_keys').where('id', '=', id).returningAll().executeTakeFirst();
        if (key)
          await audit(db, { actor, action: 'key.revoked', subject: id, detail: `${key.name} (${key.role})` });
        return key !== undefined;
      }),
  };
}
