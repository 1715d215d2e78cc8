import type { GraphQLSchema } from 'graphql';
import { LRUCache } from 'lru-cache';
import { lruBounds } from '../../shared/config/cache-size.js';
import type { Validator } from '../../shared/database/data-version.js';
import type { GraphAnswer } from '../graph/federated-graph.js';
import { ownCopy } from '../http/chunked-body.js';
import { compress, type Encoding } from '../http/compression.js';
import type { Observation } from '../upstreams/observations.js';
import type { Upstream } from '../upstreams/upstream.js';
import { Doorkeeper } from './doorkeeper.js';
import type { PublicAnswer } from './http-cache.js';
import type { CacheSettings } from './settings.js';
import type { Sharing } from './sharing.js';

export interface CachedAnswer extends PublicAnswer {
  readonly observations: readonly Observation[];
  /** Each is made when a client first asks for it. */
  readonly compressed: Partial<Record<Encoding, Buffer>>;
}

interface CacheEntry extends CachedAnswer {
  readonly validators: readonly (readonly [Validator, Upstream])[];
}

/** The headers, the validators with their tags, the observations, the Buffer objects and the LRU's bookkeeping. */
const ENTRY_OVERHEAD_BYTES = 2000;

/** A purge walks every entry. */
const PURGE_INTERVAL_MS = 1000;

export async function compressedBody(
  { body, compressed }: CachedAnswer,
  encoding: Encoding,
): Promise<Buffer> {
  compressed[encoding] ??= ownCopy(await compress(body.join(), encoding));
  return compressed[encoding];
}

/**
 * Keeps answers in which every subgraph call was declared public. Entries are revalidated:
 * on each hit, the services behind it are asked whether the data that it came from is unchanged.
 */
export class ResponseCache {
  readonly #upstreams: readonly Upstream[];
  readonly #maxAgeMs: number;
  readonly #entries: LRUCache<string, CacheEntry>;
  readonly #doorkeeper = new Doorkeeper();
  #schema: GraphQLSchema | undefined;
  #nextPurgeAt = 0;

  constructor(upstreams: readonly Upstream[], { megabytes, maxAge }: CacheSettings) {
    this.#upstreams = upstreams;
    this.#maxAgeMs = maxAge;
    this.#entries = new LRUCache(lruBounds(megabytes, 1 / 16));
  }

  async find(key: string, schema: GraphQLSchema): Promise<CachedAnswer | undefined> {
    if (schema !== this.#schema) {
      this.#schema = schema;
      this.#entries.clear();
    }
    const entry = this.#entries.get(key);
    for (const [validator, upstream] of entry?.validators ?? []) {
      // A service in this process answers synchronously, and an `await` would be a measurable part of a hit.
      const holds = upstream.holds(validator);
      if (holds !== true && !(await holds)) return undefined;
    }
    return entry;
  }

  /** Keeps a public answer. `schema` is the one that was current when the request began. */
  keep(
    key: string,
    schema: GraphQLSchema,
    { headers, body, calls }: GraphAnswer,
    sharing: Sharing,
    observations: readonly Observation[],
  ): void {
    const { expiresAt } = sharing;
    const ttl = Math.min(this.#maxAgeMs, expiresAt - Date.now());
    if (schema !== this.#schema || calls.length === 0 || ttl <= 0) return;
    // A quarter is set aside for the compressed copies.
    const size = Math.ceil(body.length * 1.25) + key.length + ENTRY_OVERHEAD_BYTES;
    if (!this.#admits(key, size)) return;

    // The services of a query that was run whole share one validator, which is checked once.
    const byValidator = new Map<Validator, Upstream>();
    for (const upstream of this.#upstreams) {
      const validator = sharing.validators.get(upstream.name);
      if (validator) byValidator.set(validator, upstream);
    }
    const validators = [...byValidator];
    this.#entries.set(
      key,
      { headers, body, compressed: {}, expiresAt, observations, validators },
      { ttl, size },
    );
  }

  /** Most searches are never repeated. Once the cache is full, they would evict useful answers and only make garbage. */
  #admits(key: string, size: number): boolean {
    const entries = this.#entries;
    const hasRoom = () => entries.calculatedSize + size <= entries.maxSize;
    // An entry past its time to live keeps its room until it is looked up or purged.
    if (!hasRoom() && Date.now() >= this.#nextPurgeAt) {
      entries.purgeStale();
      this.#nextPurgeAt = Date.now() + PURGE_INTERVAL_MS;
    }
    return hasRoom() || entries.has(key) || this.#doorkeeper.hasSeen(key);
  }
}
