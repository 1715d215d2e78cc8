import { z } from 'zod';
import { defineSection } from '../../shared/config/section.js';
import { remoteGraph } from '../../shared/graphql/remote-settings.js';
import { itemFieldSettings, variantFieldSettings } from '../../shared/resources/enrichment-settings.js';
import type { Manifest } from '../../shared/store.js';

const extension = remoteGraph
  .extend({ url: remoteGraph.shape.url.optional(), module: z.string().min(1).optional() })
  .refine(
    ({ url, module }) => (url === undefined) !== (module === undefined),
    'Give either a module or a url',
  );

export const extensionSettings = defineSection('extensions', z.record(z.string(), extension).default({}));

export const extensionsManifest: Manifest = {
  settings: [extensionSettings, itemFieldSettings, variantFieldSettings],
};
