import { z } from 'zod';
import type { Migrations, Queries } from '../../../shared/database/tables.js';
import { defineTopic } from '../../../shared/database/topic.js';
import type { Kind, WrittenCounts } from './counts.js';

export interface SubjectCounts extends WrittenCounts {
  readonly subject: string;
  /** A search as it was first typed. Empty for a product. */
  readonly label: string;
}

export interface CountsRow extends SubjectCounts {
  readonly catalog: string;
  readonly kind: Kind;
  /** Of its greatest weight. The lowest go when the table is full. */
  readonly rank: number;
  /** The step with which its last change takes effect. */
  readonly step: number;
}

/** Counts that wait for the next step. `content` is a list of `SubjectCounts`. */
export interface BatchRow {
  readonly id: string;
  readonly catalog: string;
  readonly kind: Kind;
  readonly events: number;
  readonly content: string;
}

export interface LearningState {
  readonly step: number;
  readonly stepped_at: number;
  /** All that have been learnt. */
  readonly events: number;
  /** The position of the last of the shop's own orders that was counted. */
  readonly last_order: number;
}

declare module '../../../shared/database/tables.js' {
  interface Tables {
    learnt_counts: CountsRow;
    learning_batches: BatchRow;
    learning_state: LearningState & { id: number };
    event_imports: { catalog: string; digest: string; events: number; imported_at: number };
  }
}

export const learningMigrations: Migrations = {
  '1000_learning': {
    async up({ schema }) {
      await schema
        .createTable('learnt_counts')
        .addColumn('kind', 'text', (column) => column.notNull())
        .addColumn('catalog', 'text', (column) => column.notNull())
        .addColumn('subject', 'text', (column) => column.notNull())
        .addColumn('label', 'text', (column) => column.notNull())
        .addColumn('counts', 'text', (column) => column.notNull())
        .addColumn('counted_at', 'bigint', (column) => column.notNull())
        .addColumn('rank', 'bigint', (column) => column.notNull())
        .addColumn('step', 'bigint', (column) => column.notNull())
        .addPrimaryKeyConstraint('learnt_counts_key', ['kind', 'catalog', 'subject'])
        .execute();
      await schema.createIndex('learnt_counts_by_step').on('learnt_counts').column('step').execute();
      await schema
        .createTable('learning_batches')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('catalog', 'text', (column) => column.notNull())
        .addColumn('kind', 'text', (column) => column.notNull())
        .addColumn('events', 'integer', (column) => column.notNull())
        .addColumn('content', 'text', (column) => column.notNull())
        .execute();
      await schema
        .createTable('learning_state')
        .addColumn('id', 'integer', (column) => column.primaryKey())
        .addColumn('step', 'bigint', (column) => column.notNull())
        .addColumn('stepped_at', 'bigint', (column) => column.notNull())
        .addColumn('events', 'bigint', (column) => column.notNull())
        .addColumn('last_order', 'bigint', (column) => column.notNull())
        .execute();
      await schema
        .createTable('event_imports')
        .addColumn('catalog', 'text', (column) => column.notNull())
        .addColumn('digest', 'text', (column) => column.notNull())
        .addColumn('events', 'bigint', (column) => column.notNull())
        .addColumn('imported_at', 'bigint', (column) => column.notNull())
        .addPrimaryKeyConstraint('event_imports_key', ['catalog', 'digest'])
        .execute();
    },
  },
};

/** A step was taken. As an entry of the change log, it also changes the data version that cached answers go by. */
export const steps = defineTopic('learning', z.object({ hasRemovals: z.boolean() }));

export async function readState(db: Queries): Promise<LearningState> {
  const state = await db.selectFrom('learning_state').selectAll().executeTakeFirst();
  return state ?? { step: 0, stepped_at: 0, events: 0, last_order: 0 };
}

export async function saveState(db: Queries, state: LearningState): Promise<void> {
  await db
    .insertInto('learning_state')
    .values({ ...state, id: 1 })
    .onConflict((conflict) => conflict.column('id').doUpdateSet(state))
    .execute();
}
