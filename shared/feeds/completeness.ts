import type { Attributes, CatalogKind, CatalogRecord } from './record.js';
import type { Warn } from './warnings.js';

const hasPrice = ({ price, sale_price, original_price }: Attributes): boolean =>
  (price ?? sale_price ?? original_price) !== undefined;

/** Whether the record, or any variant or view of it, passes the test. */
function anywhere(level: CatalogRecord | undefined, test: (attributes: Attributes) => boolean): boolean {
  if (level?.attributes && test(level.attributes)) return true;
  const parts = [...Object.values(level?.variants ?? {}), ...Object.values(level?.views ?? {})];
  return parts.some((part) => anywhere(part, test));
}

/** Warns of what a whole record lacks. */
export function checkCompleteness(kind: CatalogKind, id: string, record: CatalogRecord, warn: Warn): void {
  if (!anywhere(record, ({ title }) => title !== undefined)) warn('MISSING_TITLE', id);
  if (kind === 'articles') return;
  if (!anywhere(record, hasPrice)) warn('MISSING_PRICE', id);
  if (record.attributes?.url === undefined && !anywhere(record, ({ url }) => url !== undefined))
    warn('MISSING_URL', id);
}
