import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { StoregraphError } from '../errors.js';
import type { Call, ExchangeHint } from './call.js';
import type { SpaceSettings } from './settings.js';

export interface ReadResult<T> {
  readonly value: T;
  readonly bytes: number;
  /** Whether a cache may keep it. */
  readonly lasting: boolean;
}

interface InFlightRead<T> {
  readonly call: Call;
  readonly result: Promise<ReadResult<T>>;
  readonly aborter: AbortController;
  waiting: number;
}

/** Every header is part of the key, so calls with different credentials never meet. */
function keyOf({ method, url, headers, body = '' }: Call): string {
  const head = JSON.stringify([method, Object.entries(headers).sort()]);
  return `${url.href} ${createHash('sha256').update(head).update(body).digest('base64')}`;
}

const cancelled = () => new StoregraphError('UPSTREAM_FAILED', 'The call was cancelled.');

/** Single-flight and cache: identical safe calls share one request, and then its answer for the cache's lifetime. */
export class SharedReads<T> {
  readonly #flights = new Map<string, InFlightRead<T>>();
  readonly #cache: LRUCache<string, ReadResult<T>> | undefined;
  readonly #load: (call: Call, signal: AbortSignal) => Promise<ReadResult<T>>;

  constructor(
    cache: SpaceSettings['cache'],
    load: (call: Call, signal: AbortSignal) => Promise<ReadResult<T>>,
  ) {
    this.#load = load;
    this.#cache =
      cache &&
      new LRUCache({
        ttl: cache.lifetime,
        max: cache.maxEntries,
        maxSize: cache.maxSize,
        sizeCalculation: ({ bytes }, key) => bytes + key.length,
      });
  }

  async read(call: Call, { cache: useCache = true, signal }: ExchangeHint): Promise<T> {
    if (signal?.aborted) throw cancelled();
    const key = keyOf(call);
    const cache = useCache && call.shopper === undefined ? this.#cache : undefined;
    const cached = cache?.get(key);
    if (cached) return cached.value;

    const flight = this.#flights.get(key) ?? this.#start(key, call, cache);
    return (await this.#join(key, flight, signal)).value;
  }

  /** After a write, no read of that address or by that shopper may be given an answer from before it. */
  forget({ url, shopper }: Call): void {
    const address = url.origin + url.pathname;
    const isOfAddress = (key: string) => key.startsWith(`${address} `) || key.startsWith(`${address}?`);
    for (const [key, { call }] of this.#flights) {
      if (call.shopper === shopper || isOfAddress(key)) this.#flights.delete(key);
    }
    for (const key of [...(this.#cache?.keys() ?? [])].filter(isOfAddress)) this.#cache?.delete(key);
  }

  #start(key: string, call: Call, cache: LRUCache<string, ReadResult<T>> | undefined): InFlightRead<T> {
    const aborter = new AbortController();
    const flight = { call, aborter, waiting: 0, result: this.#load(call, aborter.signal) };
    this.#flights.set(key, flight);
    flight.result.then(
      (result) => this.#end(key, flight) && result.lasting && cache?.set(key, result),
      () => this.#end(key, flight),
    );
    return flight;
  }

  /** False when a write invalidated the read while it was in flight. */
  #end(key: string, flight: InFlightRead<T>): boolean {
    return this.#flights.get(key) === flight && this.#flights.delete(key);
  }

  /** The request is aborted only once every caller that waits for it has left. */
  #join(key: string, flight: InFlightRead<T>, signal: AbortSignal | undefined): Promise<ReadResult<T>> {
    flight.waiting++;
    if (!signal) return flight.result;
    return new Promise((resolve, reject) => {
      const leave = () => {
        reject(cancelled());
        if (--flight.waiting > 0) return;
        this.#end(key, flight);
        flight.aborter.abort();
      };
      signal.addEventListener('abort', leave);
      flight.result.then(resolve, reject).finally(() => signal.removeEventListener('abort', leave));
    });
  }
}
