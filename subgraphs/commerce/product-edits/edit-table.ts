import { type Migrations, nextPositionIn, type Queries } from '../../../shared/database/tables.js';

/** One change that an admin made to a product by hand. The values are JSON, or null where there was none. */
export interface ProductEditRow {
  position: number;
  catalog: string;
  product_id: string;
  variant_id: string | null;
  view: string | null;
  /** An attribute's name, or `onHand` for a count. */
  field: string;
  old_value: string | null;
  new_value: string | null;
  changed_at: number;
  changed_by: string;
}

declare module '../../../shared/database/tables.js' {
  interface Tables {
    product_edits: ProductEditRow;
  }
}

export const productEditMigrations: Migrations = {
  '1200_product_edits': {
    async up({ schema }) {
      await schema
        .createTable('product_edits')
        .addColumn('position', 'bigint', (column) => column.primaryKey())
        .addColumn('catalog', 'text', (column) => column.notNull())
        .addColumn('product_id', 'text', (column) => column.notNull())
        .addColumn('variant_id', 'text')
        .addColumn('view', 'text')
        .addColumn('field', 'text', (column) => column.notNull())
        .addColumn('old_value', 'text')
        .addColumn('new_value', 'text')
        .addColumn('changed_at', 'bigint', (column) => column.notNull())
        .addColumn('changed_by', 'text', (column) => column.notNull())
        .execute();
      await schema.createIndex('product_edits_by_product').on('product_edits').column('product_id').execute();
    },
  },
};

/** A product, or one of its variants, in a view or outside any. */
export interface ProductLevel {
  readonly catalog: string;
  readonly productId: string;
  readonly variantId?: string | null;
  readonly view?: string | null;
}

export interface FieldChange {
  readonly field: string;
  readonly before: unknown;
  readonly after: unknown;
}

export const ON_HAND = 'onHand';

const jsonOf = (value: unknown): string | null => (value === undefined ? null : JSON.stringify(value));

export async function recordEdits(
  db: Queries,
  { catalog, productId, variantId, view }: ProductLevel,
  changes: readonly FieldChange[],
  admin: string,
): Promise<void> {
  const rows = changes.map(({ field, before, after }, index) => ({
    position: nextPositionIn('product_edits', index + 1),
    catalog,
    product_id: productId,
    variant_id: variantId || null,
    view: view || null,
    field,
    old_value: jsonOf(before),
    new_value: jsonOf(after),
    changed_at: Date.now(),
    changed_by: admin,
  }));
  await db.insertInto('product_edits').values(rows).execute();
}
