import { z } from 'zod';
import { defineSection } from '../../../shared/config/section.js';
import { indexSettings } from '../../../shared/search/settings.js';

const pricePhrases = z.strictObject({
  enabled: z.boolean().default(true),
  requireCurrency: z.boolean().default(false),
  poundsAreMoney: z.boolean().default(true),
});

const attributeNames = z.array(z.string().min(1)).optional().describe('For a request whose hint names none.');

const schema = z
  .strictObject({
    ...indexSettings,
    pricePhrases: pricePhrases.prefault({}),
    customAttrFields: attributeNames,
    customVariantAttrFields: attributeNames,
  })
  .prefault({});

export type ProductSearchSettings = z.infer<typeof schema>;

export const productSearchSettings = defineSection('search', schema);
