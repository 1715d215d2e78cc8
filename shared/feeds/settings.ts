import iconv from 'iconv-lite';
import { z } from 'zod';
import { defineSection } from '../config/section.js';
import { foldName } from './names.js';

const schema = z
  .strictObject({
    /** A shop's own attribute and column names, each with the name to store it under. */
    rename: z.record(z.string(), z.string().min(1)).default({}),
    /** Whether rows of a plain table that share an `item_group_id` are variants of one product. */
    groupVariants: z.boolean().default(true),
    /** Settles amounts such as `1,234`. */
    decimalSeparator: z.enum(['.', ',']).optional(),
    /** The folder from which `@import` may read. */
    documents: z.string().min(1).optional(),
    /** For text that is not Unicode. */
    codePage: z
      .string()
      .refine(
        (name): boolean => iconv.encodingExists(name),
        'Expected a code page such as windows-1251 or shift_jis',
      )
      .default('windows-1252'),
    maxUnpackedMiB: z.number().positive().default(8192),
    maxUploadMiB: z.number().positive().default(1024),
  })
  .prefault({});

export type FeedSettings = z.infer<typeof schema>;

export const feedSettings = defineSection('feeds', schema);

/** Gives the name that `feeds.rename` has for a column or attribute, however that is spelt. */
export function renamer({ rename }: FeedSettings): (name: string) => string | undefined {
  const renamed = new Map(Object.entries(rename).map(([from, to]) => [foldName(from), to]));
  return (name) => (renamed.size === 0 ? undefined : renamed.get(foldName(name)));
}
