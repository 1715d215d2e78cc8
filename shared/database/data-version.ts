import { z } from 'zod';
import type { Database } from './database.js';

/** Undefined while what it describes is changing. */
export type VersionPart = () => string | number | undefined;

/** What a public answer was made from. Any replica can tell whether it still holds. */
export const validator = z.object({
  /** The parts of the version: the configuration files, the clock and the like. */
  state: z.string(),
  /** How far the change log had been followed. */
  position: z.number(),
  /** The hashes of the answer's cache tags. Null stands for all of them. */
  tags: z.array(z.int()).nullable(),
});

export type Validator = z.infer<typeof validator>;

const TAG_BUCKETS = 2 ** 16;

/** A validator has to fit in a header. */
const MAX_TAGS = 1000;

/** FNV-1a, folded. Tags that collide are invalidated together, which costs a miss and nothing else. */
function bucketOf(tag: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < tag.length; at++) hash = Math.imul(hash ^ tag.charCodeAt(at), 0x01000193);
  return (hash ^ (hash >>> 16)) & (TAG_BUCKETS - 1);
}

export function withTags({ state, position }: Validator, tags: readonly string[]): Validator {
  return { state, position, tags: tags.length > MAX_TAGS ? null : tags.map(bucketOf) };
}

/** One validator that holds when both do. Undefined when they cannot both hold. */
export function joinValidators(a: Validator, b: Validator): Validator | undefined {
  if (a.state !== b.state) return undefined;
  const tags = a.tags && b.tags && [...new Set([...a.tags, ...b.tags])];
  const position = Math.min(a.position, b.position);
  return { state: a.state, position, tags: tags && tags.length <= MAX_TAGS ? tags : null };
}

/**
 * Tells whether a public answer still holds. Most changes end every answer. A frequent and narrow one, such as a
 * sale, ends only the answers with certain cache tags, which a CDN would call surrogate keys.
 */
export class DataVersion {
  readonly #changeLog: Database['changeLog'];
  readonly #parts: VersionPart[] = [];
  /** By bucket, the position in the change log at which it was last invalidated. */
  readonly #invalidatedAt = new Float64Array(TAG_BUCKETS);
  #anyInvalidatedAt = 0;

  constructor(changeLog: Database['changeLog']) {
    this.#changeLog = changeLog;
  }

  /** The change log and the configuration count already. Add whatever else changes answers, such as the clock. */
  add(part: VersionPart): void {
    this.#parts.push(part);
  }

  /** For the follower of a topic that does not end every answer. */
  invalidate(tag: string): void {
    this.#anyInvalidatedAt = this.#changeLog.position;
    this.#invalidatedAt[bucketOf(tag)] = this.#anyInvalidatedAt;
  }

  /** Take it before making an answer. Undefined while something is changing. */
  current(): Validator | undefined {
    const state = this.#state();
    return state === undefined ? undefined : { state, position: this.#changeLog.position, tags: [] };
  }

  holds({ state, position, tags }: Validator): boolean {
    if (position < this.#changeLog.lastBroadChange || state !== this.#state()) return false;
    if (position >= this.#anyInvalidatedAt) return true;
    return tags?.every((bucket) => position >= (this.#invalidatedAt[bucket] ?? Infinity)) ?? false;
  }

  #state(): string | undefined {
    if (!this.#changeLog.isSettled) return undefined;
    let state = '';
    for (const part of this.#parts) {
      const value = part();
      if (value === undefined) return undefined;
      state += `${value}.`;
    }
    return state;
  }
}
