import type { Configuration } from '../../../shared/config/configuration.js';
import { isEditable } from '../../../shared/config/editable.js';
import { productSearchSettings } from './settings.js';

/** The cache tag of an answer that shows a product, and so perhaps its stock. */
export const productTag = (id: string): string => `product ${id}`;

/** The tags of an answer whose choice, order or facets depend on any product's count, or on what is sold out. */
export const STOCK_TAGS = { count: 'inventory', soldOut: 'in_stock' };

/** Errs on the safe side: any mention of the attribute counts, even as a word that is searched for. */
const stockTagsIn = (json: string): string[] =>
  Object.values(STOCK_TAGS).filter((name) => json.includes(name));

const ofSettings = new WeakMap<Configuration, { revision: number | undefined; tags: string[] }>();

/** The stock attributes that a search may read: those that its query names, or a rule or a setting does. */
export function stockTagsOf(config: Configuration, query: object): string[] {
  const { revision } = config;
  let known = ofSettings.get(config);
  if (!known || revision === undefined || known.revision !== revision) {
    const editable = config.source.sections
      .filter((section) => isEditable(section) && section !== productSearchSettings)
      .map((section) => config.get(section));
    const { attributes, ...settings } = config.get(productSearchSettings);
    const facets = Object.keys(attributes).filter((name) => attributes[name]?.facetable);
    known = { revision, tags: stockTagsIn(JSON.stringify([editable, settings, facets])) };
    ofSettings.set(config, known);
  }
  return [...known.tags, ...stockTagsIn(JSON.stringify(query))];
}
