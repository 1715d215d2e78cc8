import { statSync } from 'node:fs';
import type { Command } from 'commander';
import type { Progress } from '../../shared/feeds/import/feed-run.js';
import { importFeed } from '../../shared/feeds/import/import-feed.js';
import { type FeedSource, fileSource } from '../../shared/feeds/source.js';
import { DEFAULT_CATALOG } from '../../shared/feeds/storage/catalogs.js';
import { shopperView } from '../../subgraphs/commerce/feed-api/shopper-view.js';
import { withStore } from '../store.js';
import { diagnosticLines, summaryLine, understandingLines } from './import-summary.js';
import { type StoreFlags, storeCommand } from './store-command.js';

interface ImportFlags extends StoreFlags {
  readonly catalog: string;
  readonly full?: boolean;
  readonly force?: boolean;
  readonly dryRun?: boolean;
  readonly json?: boolean;
}

const REDRAW_MS = 100;

export const sourceFor = (file: string): FeedSource =>
  file === '-' ? { name: 'standard input', open: () => process.stdin } : fileSource(file);

function sizeOf(file: string): number {
  try {
    return statSync(file).size || Number.NaN;
  } catch {
    return Number.NaN;
  }
}

/** Rewrites one line of a terminal. Anywhere else it would only clutter a log. */
function printStatus(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

async function importFiles(files: string[], flags: ImportFlags): Promise<void> {
  const total = files.reduce((sum, file) => sum + sizeOf(file), 0);
  let shownAt = 0;
  const onProgress = ({ bytes, operations }: Progress) => {
    if (Date.now() - shownAt < REDRAW_MS) return;
    shownAt = Date.now();
    const share = total > 0 ? ` (${Math.floor((100 * bytes) / total)}% of the feed read)` : '';
    printStatus(`Importing: ${operations.toLocaleString('en-US')} operations${share}`);
  };
  const onWait = () => printStatus('Waiting for another import to finish');
  const options = { ...flags, onProgress, onWait };
  const importing = withStore(flags, (store) =>
    importFeed(store, files.map(sourceFor), { ...options, ...shopperView(store.config) }),
  );
  const report = await importing.finally(() => printStatus(''));

  if (flags.json) console.log(JSON.stringify(report));
  else {
    for (const line of [...understandingLines(report), ...diagnosticLines(report)]) console.error(line);
    console.log(summaryLine(report));
  }
  if (report.refused) process.exitCode = 1;
}

export function importCommand(): Command {
  return storeCommand('import')
    .description("load products or articles: JSON, a shop system's export, a Merchant feed, CSV or .xlsx")
    .argument('<file...>', 'the files of one feed, each optionally gzipped; - is standard input')
    .option('--catalog <name>', 'the catalog to change', DEFAULT_CATALOG)
    .option('--full', 'replace the whole catalog, in place of patching it')
    .option('--force', 'take a full feed even if over 10% of it is bad, or it halves the catalog')
    .option('--dry-run', 'check the feed and count what it would change, but store nothing')
    .option('--json', 'print the report as one JSON object')
    .action(importFiles);
}
