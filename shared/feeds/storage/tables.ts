import { sql } from 'kysely';
import type { Claim } from '../../database/lease.js';
import type { Migrations } from '../../database/tables.js';
import type { ExternalKind } from '../record.js';

/*
 * A catalog is a series of generations. An import writes the records that it changes as rows of the next
 * generation, which nobody reads yet, and then raises `catalogs.generation`: that is the one switch.
 * Generation N of a record is its newest row at or below N.
 *
 *   id    generation  record
 *   mug   1           {…}      read at generations 1 and 2
 *   mug   3           null     removed
 *   lamp  2           {…}
 *   lamp  4           {…}      a draft, while the catalog is at 3
 */

export interface CatalogRow {
  id: number;
  kind: ExternalKind;
  name: string;
  /** 0 until the first import is published. */
  generation: number;
  records: number;
  updated_at: number;
  /** The oldest generation that can still be read whole. */
  horizon: number;
  /** What `generation` was at `next_horizon_at`. It becomes the horizon once readers have had time to move on. */
  next_horizon: number;
  next_horizon_at: number;
}

export interface RecordRow {
  catalog: number;
  id: string;
  generation: number;
  record: string | null;
  inventory_stamps: string | null;
  /** 1 while an older row of this record is waiting to be swept. */
  supersedes: number;
}

declare module '../../database/tables.js' {
  interface Tables {
    catalogs: CatalogRow;
    catalog_records: RecordRow;
    import_lease: Claim;
  }
}

export const catalogMigrations: Migrations = {
  '0100_catalogs': {
    async up({ schema }) {
      await schema
        .createTable('catalogs')
        .addColumn('id', 'integer', (column) => column.primaryKey())
        .addColumn('kind', 'text', (column) => column.notNull())
        .addColumn('name', 'text', (column) => column.notNull())
        .addColumn('generation', 'bigint', (column) => column.notNull())
        .addColumn('records', 'integer', (column) => column.notNull())
        .addColumn('updated_at', 'bigint', (column) => column.notNull())
        .addColumn('horizon', 'bigint', (column) => column.notNull())
        .addColumn('next_horizon', 'bigint', (column) => column.notNull())
        .addColumn('next_horizon_at', 'bigint', (column) => column.notNull())
        .addUniqueConstraint('catalogs_by_name', ['kind', 'name'])
        .execute();
      await schema
        .createTable('catalog_records')
        .addColumn('catalog', 'integer', (column) => column.notNull())
        .addColumn('id', 'text', (column) => column.notNull())
        .addColumn('generation', 'bigint', (column) => column.notNull())
        .addColumn('supersedes', 'integer', (column) => column.notNull())
        .addColumn('inventory_stamps', 'text')
        .addColumn('record', 'text')
        .addPrimaryKeyConstraint('catalog_records_by_id', ['catalog', 'id', 'generation'])
        .execute();
      await schema
        .createIndex('catalog_records_by_generation')
        .on('catalog_records')
        .columns(['catalog', 'generation'])
        .execute();
      await schema
        .createIndex('catalog_records_to_sweep')
        .on('catalog_records')
        .columns(['catalog', 'supersedes', 'generation'])
        .where(sql.ref('supersedes'), '=', 1)
        .execute();
      await schema
        .createTable('import_lease')
        .addColumn('holder', 'text', (column) => column.primaryKey())
        .addColumn('host', 'text', (column) => column.notNull())
        .addColumn('pid', 'integer', (column) => column.notNull())
        .addColumn('expires_at', 'bigint', (column) => column.notNull())
        .execute();
    },
  },
};
