import { z } from 'zod';
import { FEED_ERROR_CODES, type FeedError, WARNINGS, type Warn, type WarningCode } from './errors.js';
import { LIMITS } from './limits.js';

/** `line` and `path` are null for what concerns a feed as a whole. */
const diagnostic = z.object({
  file: z.string().nullable(),
  line: z.number().nullable(),
  path: z.string().nullable(),
  message: z.string(),
});

const COLUMN_USES = [
  'id',
  'grouping',
  'title',
  'description',
  'link',
  'category',
  'picture',
  'option',
  'price',
  'stock',
  'visibility',
  'attribute',
  'private',
  'dropped',
] as const;

const column = z.object({
  name: z.string(),
  use: z.enum(COLUMN_USES),
  /** Where its values are stored, if in one attribute. */
  attribute: z.string().nullable(),
});

/** A product as shoppers see it. The prices are those of its cheapest variant. */
const sample = z.object({
  id: z.string(),
  title: z.string().nullable(),
  price: z.number(),
  listPrice: z.number(),
  /** Null for the channel's. */
  currency: z.string().nullable(),
  inStock: z.boolean(),
  /** Null for no limit. */
  stock: z.number().nullable(),
  variants: z.number(),
  categories: z.array(z.string()),
  picture: z.string().nullable(),
  attributes: z.array(z.object({ name: z.string(), value: z.string() })),
});

export type ColumnUse = (typeof COLUMN_USES)[number];
export type ColumnReport = z.infer<typeof column>;
export type SampleProduct = z.infer<typeof sample>;

export const importReport = z.object({
  /** How many products the catalog holds afterwards; articles, if the feed has nothing else. */
  records: z.number(),
  /** Operations that took effect, or that would in a dry run. */
  applied: z.number(),
  rejected: z.number(),
  added: z.number(),
  changed: z.number(),
  removed: z.number(),
  unchanged: z.number(),
  /** A refused feed changed nothing. Errors alone do not tell: a full feed may skip a few bad records. */
  refused: z.boolean(),
  dryRun: z.boolean(),
  warnings: z.array(diagnostic.extend({ code: z.string(), count: z.number() })),
  errors: z.array(diagnostic.extend({ code: z.enum(FEED_ERROR_CODES) })),
  /** How each file was understood. The defaults are for reports that were stored without these. */
  files: z.array(z.object({ file: z.string(), layout: z.string(), columns: z.array(column) })).default([]),
  samples: z.array(sample).default([]),
});

export type ImportReport = z.infer<typeof importReport>;
export type ImportError = ImportReport['errors'][number];
export type ImportWarning = ImportReport['warnings'][number];

export type FeedLocation = Pick<ImportError, 'file' | 'line' | 'path'>;

export const WHOLE_FEED: FeedLocation = { file: null, line: null, path: null };

/** Collects the errors and warnings of one import, in bounded memory. */
export class Diagnostics {
  /** The import's current location, which the next error or warning gets. */
  location: FeedLocation = WHOLE_FEED;
  rejected = 0;
  /** Rejections caused by an unreadable PDF. They do not count towards refusing the feed. */
  unreadableDocuments = 0;
  refused = false;
  readonly #errors: ImportError[] = [];
  readonly #refusals: ImportError[] = [];
  readonly #warnings = new Map<WarningCode, ImportWarning>();

  readonly warn: Warn = (code, example, line) => {
    const known = this.#warnings.get(code);
    if (known) {
      known.count++;
      return;
    }
    const location = line === undefined ? this.location : { ...this.location, line, path: null };
    const message = `${WARNINGS[code]} (${example.slice(0, LIMITS.nameLength)}).`;
    this.#warnings.set(code, { ...location, code, message, count: 1 });
  };

  /** Records an error in one operation. */
  reject(error: FeedError): void {
    if (error.code === 'UNREADABLE_DOCUMENT') this.unreadableDocuments++;
    this.rejected++;
    // Inserted in line order: syntax errors are found as a batch is read, the others later as it is applied.
    const located = this.#locate(error);
    const earlier = this.#errors.findLastIndex(
      ({ file, line }) => file !== located.file || (line ?? 0) <= (located.line ?? 0),
    );
    this.#errors.splice(earlier + 1, 0, located);
    this.#errors.splice(LIMITS.reportedErrors);
  }

  /** Records an error that refuses the whole feed. */
  refuse(error: FeedError): void {
    this.refused = true;
    this.#refusals.push(this.#locate(error));
  }

  get errors(): ImportError[] {
    return [...this.#errors, ...this.#refusals];
  }

  get warnings(): ImportWarning[] {
    return [...this.#warnings.values()];
  }

  #locate({ code, message, line }: FeedError): ImportError {
    const { file, path } = this.location;
    const shownPath = path?.slice(0, LIMITS.nameLength) ?? null;
    return { file, line: line ?? this.location.line, path: shownPath, code, message };
  }
}
