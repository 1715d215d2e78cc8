import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import type { Project } from './project.js';
import { byPreference, localizedText } from './values.js';

const KEEP_MS = 600_000;

const named = z.object({ results: z.array(z.object({ name: localizedText })) });

/** For an API client that may not read the project's settings. */
async function languagesInUse(project: Project): Promise<string[]> {
  const query = { limit: 20, withTotal: false };
  const { results } = await project.call(named, '/product-projections', { query });
  return [...new Set(results.flatMap(({ name }) => Object.keys(name)))];
}

async function languagesOf(project: Project): Promise<string[]> {
  const stated = await project.languages().catch((err) => {
    project.log.info({ err }, "Could not read the project's languages, so those of its products are used");
    return [];
  });
  return stated.length > 0 ? stated : languagesInUse(project);
}

/** The project's languages, best first. A query in any other language finds nothing. */
export type LanguageReader = (locale: string) => Promise<readonly [string, ...string[]]>;

export function languageReader(project: Project): LanguageReader {
  const known = new LRUCache<string, string[]>({
    max: 1,
    ttl: KEEP_MS,
    fetchMethod: () => languagesOf(project),
  });
  return async (locale) => {
    const { language } = project.settings;
    if (language) return [language];
    const [best = locale, ...others] = byPreference(await known.forceFetch('languages'), locale);
    return [best, ...others];
  };
}
