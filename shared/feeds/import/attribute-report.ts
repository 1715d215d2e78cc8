import type { Warn } from '../errors.js';
import type { NormalizeContext } from '../normalize/context.js';
import { looksConfidential, PRIVATE_PREFIX, type PrivacySetting } from '../privacy.js';
import type { ColumnReport, ColumnUse } from '../report.js';

export const PATCH_LAYOUT = 'JSON Patch';

const MAX_REPORTED = 1000;
const MAX_IN_SETTING = 10;

const USES = new Map<string, ColumnUse>([
  ['title', 'title'],
  ['description', 'description'],
  ['url', 'link'],
  ['slug', 'link'],
  ['category_paths', 'category'],
  ['thumb_image', 'picture'],
  ['large_image', 'picture'],
  ['swatch_image', 'picture'],
  ['price', 'price'],
  ['sale_price', 'price'],
  ['original_price', 'price'],
  ['currency', 'price'],
  ['inventory', 'stock'],
  ['in_stock', 'stock'],
  ['availability', 'visibility'],
]);

/**
 * What each attribute of a feed of operations became. Such a feed says what to store, so a
 * confidential attribute is not hidden as in a table, and gets a warning.
 */
export function attributeColumns(
  contexts: readonly NormalizeContext[],
  privacyOf: PrivacySetting,
  warn: Warn,
): ColumnReport[] {
  const columns = new Map<string, ColumnReport>();
  const exposed = new Set<string>();
  for (const { kind, rules } of contexts) {
    for (const [name, { storedAs }] of rules) {
      const privacy = kind === 'products' && (storedAs.startsWith(PRIVATE_PREFIX) || privacyOf(storedAs));
      if (privacy === undefined && looksConfidential(storedAs)) exposed.add(storedAs);
      const use = privacy ? 'private' : (USES.get(storedAs) ?? 'attribute');
      if (columns.size < MAX_REPORTED) columns.set(name, { name, use, attribute: storedAs });
    }
  }
  const entries = [...exposed]
    .slice(0, MAX_IN_SETTING)
    .map((name) => `${/^\w+$/.test(name) ? name : JSON.stringify(name)}: { private: true }`);
  if (entries.length > 0) warn('CONFIDENTIAL_ATTRIBUTE', `search: { attributes: { ${entries.join(', ')} } }`);
  return [...columns.values()];
}
