import { z } from 'zod';
import { defineSection, duration } from '../../../shared/config/section.js';

export const learningSettings = defineSection(
  'learning',
  z
    .strictObject({
      ranking: z.boolean().default(true).describe('Whether what shoppers chose changes search results.'),
      ownOrders: z.boolean().default(true).describe('Whether orders placed through Storegraph count.'),
      stepEvery: duration.prefault('1m').describe('How often new events take effect.'),
    })
    .prefault({}),
);
