import { z } from 'zod';

export const megabytesFor = (contents: string, megabytes: number) =>
  z.number().positive().default(megabytes).describe(`The most memory that ${contents} take.`);

/** The setting of a cache that is bounded by memory, and that `false` switches off. */
export function cacheSize(contents: string, megabytes: number) {
  return z
    .union([z.literal(false), z.strictObject({ megabytes: megabytesFor(contents, megabytes) })])
    .prefault({});
}

/** That setting as the options of an `LRUCache`, in which one entry may take at most `largestShare`. */
export function lruBounds(
  megabytes: number,
  largestShare: number,
): { maxSize: number; maxEntrySize: number } {
  const maxSize = Math.ceil(megabytes * 2 ** 20);
  return { maxSize, maxEntrySize: Math.ceil(maxSize * largestShare) };
}
