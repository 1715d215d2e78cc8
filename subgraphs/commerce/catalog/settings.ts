import { z } from 'zod';
import { defineEditableSingle } from '../../../shared/config/editable.js';
import { indexSettings } from '../../../shared/search/settings.js';

const pricePhrases = z.strictObject({
  enabled: z.boolean().default(true),
  requireCurrency: z.boolean().default(false),
  poundsAreMoney: z.boolean().default(true),
});

const attributeNames = z.array(z.string().min(1)).optional().describe('For a request whose hint names none.');

/** A full page. */
const MAX_FILL = 200;

const schema = z.strictObject({
  ...indexSettings,
  fillTo: z.int().min(0).max(MAX_FILL).default(0),
  pricePhrases: pricePhrases.prefault({}),
  customAttrFields: attributeNames,
  customVariantAttrFields: attributeNames,
});

export type ProductSearchSettings = z.infer<typeof schema>;

export const productSearchSettings = defineEditableSingle('search', schema, {
  // An attribute that stops being private is published to everyone.
  needsAdmin: (before, after) =>
    Object.entries(before.attributes).some(([name, it]) => it.private && !after.attributes[name]?.private),
});
