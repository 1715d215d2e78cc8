import { z } from 'zod';
import { defineSection } from '../../../shared/config/section.js';

export const stockSettings = defineSection(
  'stock',
  z
    .strictObject({
      inventoryIs: z
        .enum(['free', 'onHand'])
        .default('free')
        .describe("Whether a feed's figure leaves out the units of open orders, or still holds them."),
    })
    .prefault({}),
);
