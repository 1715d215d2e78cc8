import { PATCH_LAYOUT } from '../../shared/feeds/import/attribute-report.js';
import type { ColumnReport, ImportError, ImportReport, SampleProduct } from '../../shared/feeds/report.js';
import { printable } from './table.js';

const count = (number: number): string => number.toLocaleString('en-US');

/** `feed.csv, line 12: error at /products/mug: …` */
function diagnosticLine(level: string, { file, line, path, message }: Omit<ImportError, 'code'>): string {
  const where = file === null ? '' : `${file}${line === null ? '' : `, line ${line}`}: `;
  return printable(`${where}${level}${path === null ? '' : ` at ${path}`}: ${message}`);
}

/** One line for each warning and error. */
export function diagnosticLines({ warnings, errors, rejected }: ImportReport): string[] {
  const unlisted = rejected - errors.filter(({ line }) => line !== null).length;
  return [
    ...warnings.map((it) =>
      diagnosticLine(it.count > 1 ? `warning (first of ${count(it.count)})` : 'warning', it),
    ),
    ...errors.map((error) => diagnosticLine('error', error)),
    ...(unlisted > 0 ? [`… and ${count(unlisted)} more errors.`] : []),
  ];
}

const MAX_LISTED = 12;

function columnLines(columns: readonly ColumnReport[]): string[] {
  return [...new Set(columns.map(({ use }) => use))].map((use) => {
    const names = columns.filter((column) => column.use === use).map(({ name }) => name);
    const isLong = names.length > MAX_LISTED && (use === 'attribute' || use === 'dropped');
    const listed = isLong
      ? `${names.slice(0, MAX_LISTED).join(', ')} and ${names.length - MAX_LISTED} more (see --json)`
      : names.join(', ');
    return `  ${use.padEnd(12)}${listed}`;
  });
}

function sampleLine({
  id,
  title,
  price,
  listPrice,
  currency,
  inStock,
  stock,
  variants,
  categories,
}: SampleProduct): string {
  const facts = [
    `${price}${currency ? ` ${currency}` : ''}${listPrice > price ? ` (was ${listPrice})` : ''}`,
    inStock ? `${stock === null ? 'unlimited' : count(stock)} in stock` : 'sold out',
    variants > 1 && `${variants} variants`,
    categories[0],
  ];
  return `  ${title ?? 'No title'} [${id}]: ${facts.filter(Boolean).join(', ')}`;
}

/** The layout of each file, what its columns became, and a few products. */
export function understandingLines({ files, samples, refused }: ImportReport): string[] {
  // A refused patch feed has no columns to misread, and its errors say all.
  if (refused && files.every(({ layout }) => layout === PATCH_LAYOUT)) return [];
  return [
    ...files.flatMap(({ file, layout, columns }) => [
      `${file} was read as: ${layout}`,
      ...columnLines(columns),
    ]),
    ...(samples.length > 0 ? ['As shoppers would see them:', ...samples.map(sampleLine)] : []),
  ].map(printable);
}

export function summaryLine(report: ImportReport): string {
  const { added, changed, removed, unchanged, rejected, records } = report;
  const holds = `${count(records)} ${records === 1 ? 'record' : 'records'}`;
  if (report.refused) return `The feed was refused, and nothing changed. The catalog holds ${holds}.`;

  const totals = Object.entries({ added, changed, removed, unchanged, ...(rejected > 0 && { rejected }) });
  const counts = totals.map(([label, number]) => `${count(number)} ${label}`).join(', ');
  return report.dryRun
    ? `Dry run: ${counts}. Nothing was stored, and the catalog still holds ${holds}.`
    : `${counts}. The catalog holds ${holds}.`;
}
