import { z } from 'zod';
import { cacheSize, megabytesFor } from '../../shared/config/cache-size.js';
import { defineSection, duration } from '../../shared/config/section.js';

const enabled = z.strictObject({
  megabytes: megabytesFor('cached answers', 64),
  maxAge: duration.prefault('5m').describe('The longest that an answer is reused, even if nothing changes.'),
});

export type CacheSettings = z.infer<typeof enabled>;

export const cacheSettings = defineSection(
  'responseCache',
  z.union([z.literal(false), enabled]).prefault({}),
);

export const httpCacheSettings = defineSection(
  'httpCache',
  z
    .strictObject({
      maxAge: duration
        .prefault('0s')
        .describe('How long a browser or CDN may reuse a public answer to a GET without asking again.'),
    })
    .prefault({}),
);

export const itemCacheSettings = defineSection('itemCache', cacheSize("items' answers", 32));
