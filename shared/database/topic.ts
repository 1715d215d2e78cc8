import type { z } from 'zod';

/** One kind of change that running processes must notice. */
export interface Topic<Change> {
  readonly name: string;
  readonly schema: z.ZodType<Change>;
  /** A change on it leaves cached answers as they are, but for the cache tags that its follower invalidates. */
  readonly isNarrow?: boolean;
}

/** Keeps something in memory in step with the database. Its calls never overlap. */
export interface Follower<Change> {
  /** Reads the whole state: at the start, and again when the log was trimmed past this process or cannot be read. */
  load(): Promise<void>;
  /** Takes changes in commit order. `load` may have seen them already, so applying one twice must be safe. */
  apply(changes: readonly Change[]): Promise<void> | void;
}

export function defineTopic<Change>(
  name: string,
  schema: z.ZodType<Change>,
  options: { readonly isNarrow?: boolean } = {},
): Topic<Change> {
  return { name, schema, ...options };
}
