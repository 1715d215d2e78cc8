import type { ImportError, ImportReport } from '../../shared/feeds/report.js';

const count = (number: number): string => number.toLocaleString('en-US');

/** A feed's own text must not be able to move the cursor or start a line. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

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
