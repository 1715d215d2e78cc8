import type { Transaction } from '../database/database.js';
import type { Store } from '../store.js';
import { FeedRun, type RunOptions } from './feed-run.js';
import { WHOLE_FEED } from './findings.js';
import { objectionTo } from './full-feed-guards.js';
import { countRecords } from './records.js';
import type { ImportReport } from './report.js';
import type { FeedSource } from './source.js';
import { checkCatalogName, DEFAULT_CATALOG } from './storage/catalogs.js';
import { acquireLease, type Waiting } from './storage/lease.js';
import { sweepCatalogs } from './storage/sweep.js';

export interface ImportOptions extends Partial<RunOptions>, Waiting {
  /** Takes a full feed in spite of the guards against losing records. */
  readonly force?: boolean;
  readonly dryRun?: boolean;
  /** Runs in the transaction that publishes the feed, so both happen or neither does. */
  onPublish?(transaction: Transaction, report: ImportReport): Promise<void>;
}

const NO_PRODUCT_VISIBLE =
  'each needs a price and must be available; feeds.rename maps names such as price_usd';

/** Decides, once every file is read, whether the feed is taken. */
async function judge(run: FeedRun, { full, force, kind = 'products' }: ImportOptions): Promise<void> {
  const { findings, imports } = run;
  findings.place = WHOLE_FEED;
  if (!full) findings.refused ||= findings.rejected > (run.applied > 0 ? findings.excused : 0);
  if (findings.refused) return;

  if (full) {
    if (imports.size === 0) await run.importInto(kind);
    for (const { draft } of imports.values()) await draft.removeTheRest();
    const objection = objectionTo(run, force === true);
    if (objection) findings.refuse(objection);
  }
  if (imports.get('products')?.anyVisible === false) findings.warn('NOTHING_VISIBLE', NO_PRODUCT_VISIBLE);
}

async function reportOn(
  run: FeedRun,
  store: Store,
  catalog: string,
  options: ImportOptions,
): Promise<ImportReport> {
  const { refused, rejected, warnings, errors } = run.findings;
  const drafts = refused ? [] : [...run.imports.values()].map(({ draft }) => draft);
  const total = (outcome: 'added' | 'changed' | 'removed' | 'unchanged') =>
    drafts.reduce((sum, { counts }) => sum + counts[outcome], 0);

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
  };
}

/**
 * Applies the sources as one feed: all of it becomes visible at once, or none of it. Imports take turns
 * across processes. Resolves once this process's followers have the result.
 */
export async function importFeed(
  store: Store,
  sources: readonly FeedSource[],
  options: ImportOptions = {},
): Promise<ImportReport> {
  const { catalog = DEFAULT_CATALOG, full = false } = options;
  checkCatalogName(catalog);
  const lease = await acquireLease(store.database, store.log, options);
  try {
    const run = new FeedRun(store, lease, { ...options, catalog, full });
    for (const source of sources) await run.read(source);
    await judge(run, options);
    const report = await reportOn(run, store, catalog, options);
    const drafts = [...run.imports.values()].map(({ draft }) => draft);
    if (drafts.some((draft) => draft.isLarge)) await store.database.analyze('catalog_records');

    if (report.refused || report.dryRun) {
      for (const draft of drafts) await draft.discard();
      return report;
    }
    for (const draft of drafts) await draft.complete();
    // Each import clears as much as it leaves behind, so a store stays in bounds even if no server runs.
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
