import type { FeedProblem } from '../problem.js';
import type { FeedSettings } from '../settings.js';
import type { Warn } from '../warnings.js';

/** One operation as a file gives it, or the reason why a part of the file gives none. */
export type Entry =
  | { readonly line: number; readonly operation: unknown }
  | {
      readonly line: number;
      readonly problem: FeedProblem;
      /** The path that the broken part was about, where that can be told. */
      readonly path?: string;
      /** True when the file stops in the middle of this part. */
      readonly cutOff?: boolean;
    };

export interface Reading {
  readonly settings: FeedSettings;
  readonly warn: Warn;
}

/** Turns the text of one format into operations. It throws a `FeedProblem` when the file as a whole is bad. */
export type Reader = (text: AsyncIterable<string>, reading: Reading) => AsyncIterable<readonly Entry[]>;
