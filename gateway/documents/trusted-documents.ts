import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { stripIgnoredCharacters } from 'graphql';
import { z } from 'zod';
import type { Configuration } from '../../shared/config/configuration.js';
import { defineSection } from '../../shared/config/section.js';
import { messageOf } from '../../shared/errors.js';

export const trustedDocumentSettings = defineSection(
  'trustedDocuments',
  z.string().min(1).optional().describe('A JSON file of the only documents that the public graph will run.'),
);

/** A plain list, the id-to-text map of GraphQL Code Generator and Relay, or Apollo's manifest. */
const manifest = z.union(
  [
    z.array(z.string()).transform((texts) => texts.map((body) => ({ id: sha256(body), body }))),
    z
      .object({ operations: z.array(z.object({ id: z.string(), body: z.string() })) })
      .transform((it) => it.operations),
    z
      .record(z.string(), z.string())
      .transform((byId) => Object.entries(byId).map(([id, body]) => ({ id, body }))),
  ],
  'Expected a list of documents, a map from id to document, or an Apollo manifest',
);

const sha256 = (text: string): string => createHash('sha256').update(text).digest('hex');

export interface TrustedDocuments {
  byHash(hash: string): string | undefined;
  /** White space, commas and comments make no difference. */
  includes(text: string): boolean;
}

function index(documents: readonly { id: string; body: string }[]): TrustedDocuments {
  const byHash = new Map(
    documents.flatMap(({ id, body }) => [id, sha256(body)].map((hash) => [hash, body] as const)),
  );
  const texts = new Set(documents.flatMap(({ body }) => [body, stripIgnoredCharacters(body)]));
  return {
    byHash: (hash) => byHash.get(hash),
    includes(text) {
      try {
        return texts.has(text) || texts.has(stripIgnoredCharacters(text));
      } catch {
        return false;
      }
    },
  };
}

export async function loadTrustedDocuments(config: Configuration): Promise<TrustedDocuments | undefined> {
  const name = config.get(trustedDocumentSettings);
  if (name === undefined) return undefined;
  const setting = [trustedDocumentSettings.key];
  try {
    const bytes = await readFile(config.resolveFile(setting, name));
    // Windows PowerShell redirects output as UTF-16.
    const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
    return index(manifest.parse(JSON.parse(text)));
  } catch (error) {
    const cause = error instanceof z.ZodError ? error.issues[0]?.message : messageOf(error);
    throw config.errorAt(setting, `Cannot read ${name}: ${cause}`);
  }
}
