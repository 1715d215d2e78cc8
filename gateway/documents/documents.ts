import type { FastifyRequest } from 'fastify';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { StoregraphError } from '../../shared/errors.js';
import type { PersistedQueryCache } from '../graph/apollo.js';
import type { TrustedDocuments } from './trusted-documents.js';

const APOLLO_KEY_PREFIX = 'apq:';

const persisted = z.object({ persistedQuery: z.object({ sha256Hash: z.string() }) });
const operation = z.object({
  query: z.string().optional().catch(undefined),
  extensions: z.unknown().optional(),
});

function parseJson(text: unknown): unknown {
  try {
    return JSON.parse(String(text));
  } catch {
    return undefined;
  }
}

/** Knows documents by their hash: those that clients have registered, and those that the shop trusts. */
export class Documents implements PersistedQueryCache {
  readonly #trusted: TrustedDocuments | undefined;
  readonly #registered = new LRUCache<string, string>({
    max: 5000,
    maxSize: 8_000_000,
    sizeCalculation: (text) => text.length + 1,
  });

  constructor(trusted: TrustedDocuments | undefined) {
    this.#trusted = trusted;
  }

  /**
   * The document that Apollo will run for this request, sent in full or by its hash. A request with
   * neither is malformed or names an unknown hash, and Apollo answers it as the protocol says.
   */
  textOf({ method, body, query: search }: FastifyRequest): string | undefined {
    const { query, extensions } = operation.safeParse(method === 'POST' ? body : search).data ?? {};
    if (query === undefined) {
      const reference = persisted.safeParse(method === 'POST' ? extensions : parseJson(extensions)).data;
      return reference && this.#byHash(reference.persistedQuery.sha256Hash);
    }
    if (this.#trusted && !this.#trusted.includes(query)) {
      throw new StoregraphError('FORBIDDEN', "This document is not among the shop's trusted documents.");
    }
    return query;
  }

  async get(key: string): Promise<string | undefined> {
    return this.#byHash(key.slice(APOLLO_KEY_PREFIX.length));
  }

  async set(key: string, text: string): Promise<void> {
    this.#registered.set(key.slice(APOLLO_KEY_PREFIX.length), text);
  }

  async delete(key: string): Promise<boolean> {
    return this.#registered.delete(key.slice(APOLLO_KEY_PREFIX.length));
  }

  #byHash(hash: string): string | undefined {
    return this.#trusted?.byHash(hash) ?? this.#registered.get(hash);
  }
}
