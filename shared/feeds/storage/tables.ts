import { sql } from 'kysely';
import type { Lease } from '../../database/lease.js';
import type { Migrations } from '../../database/tables.js';
import type { ExternalKind } from '../record.js';

/*
 * Catalogs use multiversion concurrency control. An import writes the records that it changes as rows of
 * the next generation, which nobody reads yet, and publishes them all at once by raising
 * `catalogs.generation`. A reader at generation N sees each record's newest row at or below N.
 *
 *   generation    1      2      3 (published)    4 (draft)
 *   mug           $5     ·      null             ·            · = no row
 *   lamp          ·      $20    ·                $25          null = a tombstone
 *
 *   read at 2: mug $5, lamp $20        read at 3: lamp $20        once 4 is published: lamp $25
 *
 * A refused import deletes its draft rows. Superseded rows stay for a grace period, for readers that are
 * still paging through an older generation. Once the horizon reaches 3, sweep.ts deletes both rows of mug.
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
  /** When a sale in the record starts or ends next. */
  due_at: number | null;
}

declare module '../../database/tables.js' {
  interface Tables {
    catalogs: CatalogRow;
    catalog_records: RecordRow;
    import_lease: Lease;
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
  '0800_sale_dates': {
    async up({ schema }) {
      await schema.alterTable('catalog_records').addColumn('due_at', 'bigint').execute();
      await schema
        .createIndex('catalog_records_due')
        .on('catalog_records')
        .columns(['catalog', 'due_at'])
        .where(sql.ref('due_at'), 'is not', null)
        .execute();
    },
  },
};
