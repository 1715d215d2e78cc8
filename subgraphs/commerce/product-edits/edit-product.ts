import { quote, StoregraphError } from '../../../shared/errors.js';
import { importFeed } from '../../../shared/feeds/import/import-feed.js';
import { type Attributes, type CatalogRecord, own } from '../../../shared/feeds/record.js';
import { memorySource } from '../../../shared/feeds/source.js';
import { readRecord } from '../../../shared/feeds/storage/snapshot.js';
import type { Store } from '../../../shared/store.js';
import type { ProductFieldsInput } from '../generated/admin.js';
import { type FieldChange, type ProductLevel, recordEdits } from './edit-table.js';

const ATTRIBUTES = [
  ['price', 'price'],
  ['salePrice', 'sale_price'],
  ['available', 'availability'],
] as const;

/** The attributes that stand at this level itself, without what it inherits. */
export function attributesAt(
  record: CatalogRecord | undefined,
  { variantId, view }: ProductLevel,
): Attributes {
  const level = view ? own(record?.views, view) : record;
  return (variantId ? own(level?.variants, variantId) : level)?.attributes ?? {};
}

export function requireLevel(
  record: CatalogRecord | undefined,
  { productId, variantId, view }: Omit<ProductLevel, 'catalog'>,
): CatalogRecord {
  const missing = (what: string) => new StoregraphError('NOT_FOUND', `There is no ${what}.`);
  if (!record) throw missing(`product ${quote(productId)}`);
  const inView = view ? own(record.views, view) : undefined;
  if (view && !inView) throw missing(`view ${quote(view)} of ${quote(productId)}`);
  if (variantId && !own(record.variants, variantId) && !own(inView?.variants, variantId)) {
    throw missing(`variant ${quote(variantId)} of ${quote(productId)}`);
  }
  return record;
}

function requireExpected(attributes: Attributes, expected: ProductFieldsInput): void {
  for (const [key, name] of ATTRIBUTES) {
    const now = attributes[name] ?? null;
    if (expected[key] === undefined || expected[key] === now) continue;
    throw new StoregraphError(
      'CONFLICT',
      `The ${name} is now ${now ?? 'unset'}, not ${expected[key] ?? 'unset'}.`,
    );
  }
}

/** The changes as a delta feed's operations. */
function patchOf(record: CatalogRecord, level: ProductLevel, changes: readonly FieldChange[]): object[] {
  const { productId, variantId, view } = level;
  const steps = [
    'products',
    productId,
    ...(view ? ['views', view] : []),
    ...(variantId ? ['variants', variantId] : []),
  ];
  const path = steps.map((step) => `/${step.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
  const isNewInView = view && variantId && !own(own(record.views, view)?.variants, variantId);
  return [
    ...(isNewInView ? [{ op: 'add', path, value: { attributes: {} } }] : []),
    ...changes.map(({ field, after }) => ({
      op: after === undefined ? 'remove' : 'add',
      path: `${path}/attributes/${field}`,
      value: after,
      // These are the stored names already, which `feeds.rename` must not change.
      rename: false,
    })),
  ];
}

/** Changes a product through a delta feed, so that it takes its turn with imports and reaches every index. */
export async function editProduct(
  store: Store,
  level: ProductLevel,
  { set, expected }: { readonly set: ProductFieldsInput; readonly expected: ProductFieldsInput },
  admin: string,
): Promise<void> {
  for (const price of [set.price, set.salePrice]) {
    if ((price ?? 0) < 0)
      throw new StoregraphError('BAD_USER_INPUT', `A price cannot be negative, as ${price} is.`);
  }
  async function plan(): Promise<{ changes: FieldChange[]; patch: string }> {
    const record = requireLevel(
      await readRecord(store.database.read, 'products', level.catalog, level.productId),
      level,
    );
    const attributes = attributesAt(record, level);
    requireExpected(attributes, expected);
    const changes = ATTRIBUTES.filter(([key]) => set[key] !== undefined)
      .map(([key, field]) => ({ field, before: attributes[field], after: set[key] ?? undefined }))
      .filter(({ before, after }) => before !== after);
    return { changes, patch: JSON.stringify(patchOf(record, level, changes)) };
  }

  const planned = await plan();
  if (planned.changes.length === 0) return;
  const source = memorySource('edit.json', planned.patch);
  let isOvertaken = false;
  const report = await importFeed(
    store,
    [
      {
        name: source.name,
        // Another import may have run while this one waited for the lease.
        async *open() {
          isOvertaken = JSON.stringify(await plan().catch(() => null)) !== JSON.stringify(planned);
          yield* source.open();
        },
      },
    ],
    {
      catalog: level.catalog,
      async onPublish(db) {
        if (isOvertaken)
          throw new StoregraphError('CONFLICT', 'The product changed while the edit waited its turn.');
        await recordEdits(db, level, planned.changes, admin);
      },
    },
  );
  if (report.refused)
    throw new StoregraphError('BAD_USER_INPUT', report.errors[0]?.message ?? 'The edit was refused.');
}
