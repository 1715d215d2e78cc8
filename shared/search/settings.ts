import { z } from 'zod';
import { defineEditableList } from '../config/editable.js';
import { messageOf } from '../errors.js';
import { SEARCH_LIMITS } from './limits.js';
import { readGap } from './results/buckets.js';

const attribute = z.strictObject({
  private: z.boolean().optional(),
  searchable: z.boolean().optional(),
  weight: z.number().positive().max(100).optional(),
  facetable: z.boolean().optional(),
  returned: z.boolean().optional(),
});

const gap = z.union([z.number(), z.string()]).transform((given, context) => {
  try {
    return readGap(String(given));
  } catch (error) {
    context.addIssue(messageOf(error));
    return z.NEVER;
  }
});

const range = z
  .strictObject({
    edges: z
      .array(z.number())
      .min(1)
      .transform((edges) => [...new Set(edges)].sort((a, b) => a - b))
      .optional(),
    gap: gap.optional(),
  })
  .refine((it) => it.edges === undefined || it.gap === undefined, 'Give edges or a gap, not both');

/** The settings that any kind of index has. */
export const indexSettings = {
  attributes: z.record(z.string(), attribute).default({}),
  ranges: z.record(z.string(), range).default({}),
  facetLimit: z.int().min(1).max(SEARCH_LIMITS.facetValues).default(50),
  autoFacets: z.int().min(0).max(SEARCH_LIMITS.facets).default(10),
};

export type IndexSettings = z.infer<z.ZodObject<typeof indexSettings>>;

const phrase = z.string().min(1);
const synonymGroup = z.array(phrase).min(2, 'A group of synonyms needs two or more');
const namedSynonymGroup = z
  .strictObject({ id: z.string().min(1), words: synonymGroup })
  .transform(({ words }) => words);
const side = z.union([phrase.transform((it) => [it]), z.array(phrase).min(1, 'Give one or more')]);
const oneWaySynonyms = z.strictObject({ id: z.string().min(1).optional(), from: side, to: side });

export const synonymSettings = defineEditableList(
  'synonyms',
  z.union(
    [synonymGroup, namedSynonymGroup, oneWaySynonyms],
    'Expected a group of words, as in [sofa, couch], or { from: shoes, to: [boots] }',
  ),
  { listKey: 'words' },
);
