const MIB = 1024 * 1024;

/** Set well above real feeds. docs/feed-reports.md states each one. */
export const LIMITS = {
  /** Characters in one operation, table row or XML item, and in the record that patches build up. */
  recordLength: 16 * MIB,
  nesting: 32,
  /** On one product, variant or view. */
  attributes: 5000,
  /** Bytes in an id or an attribute name. The ids of a product, a view and a variant must fit one index key. */
  nameLength: 512,
  /** Bytes in one value of an article. */
  articleValueBytes: 32 * 1024,
  /** Of a PDF that `@import` names: the file, its text, and the time and memory to read it. */
  documentBytes: 64 * MIB,
  documentTextLength: 4 * MIB,
  documentSeconds: 60,
  documentMemoryBytes: 512 * MIB,
  /** How many times its own size a gzipped feed may unpack to, once it is past `freelyUnpackedBytes`. */
  compressionRatio: 500,
  freelyUnpackedBytes: 64 * MIB,
  reportedErrors: 100,
} as const;

export const inMebibytes = (bytes: number): string => `${Math.round(bytes / MIB)} MiB`;
export const inKibibytes = (bytes: number): string => `${Math.round(bytes / 1024)} KiB`;
