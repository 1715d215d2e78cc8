import { z } from 'zod';
import { defineSection } from '../../../shared/config/section.js';

export const ALGORITHMS = ['similar', 'bought_together', 'best_sellers', 'trending'] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

export const widgetSettings = defineSection(
  'widgets',
  z
    .record(z.string(), z.enum(ALGORITHMS))
    .default({})
    .describe("A shop's own widget ids, each with the built-in widget that serves it."),
);
