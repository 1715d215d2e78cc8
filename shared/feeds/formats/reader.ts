import type { FeedError, Warn } from '../errors.js';
import type { MergeRules } from '../patch/merge.js';
import type { PrivacySetting } from '../privacy.js';
import type { ColumnReport } from '../report.js';
import type { FeedSettings } from '../settings.js';

/** One operation of a file, not yet validated, or the error in the part of the file that should hold one. */
export type ReadResult =
  | {
      readonly line: number;
      readonly operation: unknown;
      /** Set for a product from a table in a delta, which changes only what the table has columns for. */
      readonly merge?: MergeRules;
    }
  | {
      readonly line: number;
      readonly error: FeedError;
      /** The path that the broken part was about, where that can be told. */
      readonly path?: string;
      /** True when the file stops in the middle of this part. */
      readonly cutOff?: boolean;
    };

export interface ReadContext {
  readonly settings: FeedSettings;
  readonly full: boolean;
  /** That of the default channel. */
  readonly currency?: string;
  readonly privacyOf: PrivacySetting;
  readonly warn: Warn;
  /** Tells the report how the file was understood. A later call replaces an earlier one. */
  describe(layout: string, columns: ColumnReport[]): void;
}

/** Parses one format into batches of operations. It throws a `FeedError` when the whole file is bad. */
export type FormatReader = (
  text: AsyncIterable<string>,
  context: ReadContext,
) => AsyncIterable<readonly ReadResult[]>;
