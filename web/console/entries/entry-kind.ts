import type { ReactNode } from 'react';
import type { z } from 'zod';
import type { FieldProps } from './written';

export interface EntryFieldsProps<Value> extends FieldProps<Value> {
  /** The key of a new entry of a map. Others refer to it, so it cannot change later. */
  readonly entryKey: FieldProps<string> | undefined;
}

/** How the console lists and edits one section of the configuration. */
export interface EntryKind<Value> {
  readonly section: string;
  /** One entry, in lower case: `rule`. */
  readonly noun: string;
  /** By default the noun with an `s`. */
  readonly plural?: string;
  readonly isMap?: true;
  /** For a section that is one entry. Its `noun` is then a plural: `tax settings`. */
  readonly onlyId?: string;
  readonly schema: z.ZodType<Value>;
  readonly blank: Value;
  /** The empty state's text, which says what an entry is for. */
  readonly invitation: string;
  /** By default the id. */
  nameOf?(value: Value, id: string): string;
  copyOf?(value: Value): Value;
  /** Shown beside the name. */
  Status?(props: { value: Value; id: string }): ReactNode;
  Summary?(props: { value: Value }): ReactNode;
  Fields(props: EntryFieldsProps<Value>): ReactNode;
}
