import type { Transaction } from '../../database/database.js';
import type { Store } from '../../store.js';
import { FeedError } from '../errors.js';
import { toExternalKind } from '../record.js';
import type { ImportReport } from '../report.js';
import { WHOLE_FEED } from '../report.js';
import type { FeedSource } from '../source.js';
import { checkCatalogName, countRecords, DEFAULT_CATALOG } from '../storage/catalogs.js';
import { acquireImportLease, type WaitOptions } from '../storage/lease.js';
import { sweepCatalogs } from '../storage/sweep.js';
import { FeedRun, type RunOptions } from './feed-run.js';

export interface ImportOptions extends Partial<RunOptions>, WaitOptions {
  /** Takes a full feed in spite of the guards against losing records. */
  readonly force?: boolean;
  readonly dryRun?: boolean;
  /** Runs in the transaction that publishes the feed, so both happen or neither does. */
  onPublish?(transaction: Transaction, report: ImportReport): Promise<void>;
}

const NO_PRODUCT_VISIBLE =
  'each needs a price and must be available; feeds.rename maps names such as price_usd';

const MAX_REJECTED_SHARE = 0.1;
const MAX_REMOVED_SHARE = 0.5;

const OVERRIDE = 'If that is intended, use --force or the header BR-Ignore-Document-Count-Drop: true.';

/** Guards against a broken export: the error for a full feed that is mostly bad or removes too much. */
function fullFeedError(
  { applied, diagnostics, imports, cutOff }: FeedRun,
  force: boolean,
): FeedError | undefined {
  const { rejected } = diagnostics;
  // Even with `force`, a file without one good record must not empty the catalog.
  if (applied === 0 && rejected > 0)
    return new FeedError('TOO_MANY_REJECTED', 'The feed has no good record.');
  if (force) return undefined;
  // Forcing would skip what could not be read, so it is advised only where everything was.
  const advice = rejected > 0 ? 'Correct the errors, and send the feed again.' : OVERRIDE;

  if (applied === 0)
    return new FeedError('EMPTY_FEED', `This full feed would leave the catalog empty. ${OVERRIDE}`);
  if (rejected - diagnostics.unreadableDocuments > (applied + rejected) * MAX_REJECTED_SHARE) {
    const share = `${rejected} of ${applied + rejected} records are bad, which is over ${MAX_REJECTED_SHARE * 100}%`;
    return new FeedError('TOO_MANY_REJECTED', `${share}. ${advice}`);
  }
  for (const { draft } of imports.values()) {
    const { catalog, counts } = draft;
    const loss = `would remove ${counts.removed} of the catalog's ${catalog.records} ${toExternalKind(catalog.kind)}`;
    if (draft.records < catalog.records * MAX_REMOVED_SHARE) {
      return new FeedError('TOO_MANY_REMOVED', `This full feed ${loss}. ${advice}`);
    }
    if (cutOff && counts.removed > 0) {
      return new FeedError(
        'TOO_MANY_REMOVED',
        `The file stops in the middle of a record, and ${loss}. Send the whole file.`,
      );
    }
  }
  return undefined;
}

/** Decides, once every file is read, whether the feed is taken. */
async function acceptOrRefuse(
  run: FeedRun,
  { full, force, kind = 'products' }: ImportOptions,
): Promise<void> {
  const { diagnostics, imports } = run;
  diagnostics.location = WHOLE_FEED;
  if (!full)
    diagnostics.refused ||= diagnostics.rejected > (run.applied > 0 ? diagnostics.unreadableDocuments : 0);
  if (diagnostics.refused) return;

  if (full) {
    if (imports.size === 0) await run.importInto(kind);
    for (const { draft } of imports.values()) await draft.removeUnmentioned();
    const refusal = fullFeedError(run, force === true);
    if (refusal) diagnostics.refuse(refusal);
  }
  if (imports.get('products')?.anyVisible === false) diagnostics.warn('NOTHING_VISIBLE', NO_PRODUCT_VISIBLE);
}

async function buildReport(
  run: FeedRun,
  store: Store,
  catalog: string,
  options: ImportOptions,
): Promise<ImportReport> {
  const { refused, rejected, warnings, errors } = run.diagnostics;
  const drafts = refused ? [] : [...run.imports.values()].map(({ draft }) => draft);
  const total = (change: 'added' | 'changed' | 'removed' | 'unchanged') =>
    drafts.reduce((sum, { counts }) => sum + counts[change], 0);

  const kind =
    options.kind ?? (run.imports.has('articles') && !run.imports.has('products') ? 'articles' : 'products');
  const published = options.dryRun ? undefined : drafts.find((draft) => draft.catalog.kind === kind);
  return {
    records: published?.records ?? (await countRecords(store.database.read, kind, catalog)),
    applied: refused ? 0 : run.applied,
    rejected,
    added: total('added'),
    changed: total('changed'),
    removed: total('removed'),
    unchanged: total('unchanged'),
    refused,
    dryRun: options.dryRun === true,
    warnings,
    errors,
    files: run.files,
    samples: [...(run.imports.get('products')?.samples.values() ?? [])],
  };
}

/**
 * Applies the sources as one feed: all of it becomes visible at once, or none of it. A lease
 * serializes imports across processes. Resolves once this process's followers have the result.
 */
export async function importFeed(
  store: Store,
  sources: readonly FeedSource[],
  options: ImportOptions = {},
): Promise<ImportReport> {
  const { catalog = DEFAULT_CATALOG, full = false } = options;
  checkCatalogName(catalog);
  const lease = await acquireImportLease(store.database, store.log, options);
  try {
    const run = new FeedRun(store, lease, { ...options, catalog, full });
    for (const source of sources) await run.read(source);
    await acceptOrRefuse(run, options);
    const report = await buildReport(run, store, catalog, options);
    const drafts = [...run.imports.values()].map(({ draft }) => draft);
    if (drafts.some((draft) => draft.isLarge)) await store.database.analyze('catalog_records');

    if (report.refused || report.dryRun) {
      for (const draft of drafts) await draft.discard();
      return report;
    }
    for (const draft of drafts) await draft.complete();
    // Each import sweeps more rows than it supersedes, so the store stays bounded even if no server runs.
    await sweepCatalogs(store.database, 2 * (report.changed + report.removed));
    await lease.finish(async (transaction) => {
      for (const draft of drafts) await draft.publish(transaction);
      await options.onPublish?.(transaction, report);
    });
    return report;
  } finally {
    await lease.release();
  }
}
