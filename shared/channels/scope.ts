import { hash } from 'node:crypto';

/** What a request sees. The gateway works it out once, and it reaches every subgraph. */
export interface Scope {
  readonly channel: string;
  /** The product catalog. */
  readonly catalog: string;
  readonly articleCatalog: string;
  /** Absent for the base records. */
  readonly view?: string;
  readonly currency: string;
  readonly locale: string;
  /** Serves requests whose `connector` header is missing or empty. */
  readonly connector: string;
  readonly customerGroup?: string;
  /** The id of the campaign that is served. */
  readonly campaign?: string;
  /** The group of the host that was asked. Absent when no host matched. */
  readonly hostGroup?: string;
  /** What the links of that host and mount start with: `https://www.example.com/jp`. */
  readonly baseUrl?: string;
  /** In an admin's preview, the time to go by in place of the clock, in epoch milliseconds. */
  readonly previewAt?: number;
}

const keys = new WeakMap<Scope, string>();

/** A short text that stands for the whole scope in a cache key. Most requests share a scope object. */
export function scopeKey(scope: Scope): string {
  let key = keys.get(scope);
  if (key === undefined) {
    key = hash('sha256', JSON.stringify(scope), 'base64url').slice(0, 22);
    keys.set(scope, key);
  }
  return key;
}
