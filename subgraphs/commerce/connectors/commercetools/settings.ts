import { z } from 'zod';
import { duration, urlWithoutCredentials } from '../../../../shared/config/section.js';

const name = z.string().regex(/^[\w-]+$/, 'Expected letters, digits, - and _');
const baseUrl = urlWithoutCredentials('Give them as clientId and clientSecret').transform((url) =>
  url.replace(/\/+$/, ''),
);

export const commercetoolsSettings = z.strictObject({
  type: z.literal('commercetools'),
  projectKey: name,
  apiUrl: baseUrl,
  authUrl: baseUrl,
  clientId: z.string().min(1),
  clientSecret: z.string().min(1),
  extraScopes: z.array(name).default([]).describe("More scopes for shoppers' tokens, for extensions to use."),
  lazySessions: z
    .boolean()
    .default(false)
    .describe("Opens a guest's anonymous session at their first write, and not at sign-in."),
  language: z
    .string()
    .regex(/^[a-z]{2,3}(-\w+)*$/i, 'Expected a language tag such as en or de-DE')
    .optional()
    .describe("A language of the project, in place of the channel's locale."),
  country: z
    .string()
    .toUpperCase()
    .length(2)
    .optional()
    .describe('Selects prices, and is given to new carts.'),
  searchFields: z.array(z.string().min(1)).min(1).default(['name']),
  facets: z
    .record(
      name,
      z.enum(['text', 'ltext', 'enum', 'lenum', 'set_text', 'set_ltext', 'set_enum', 'set_lenum']),
    )
    .default({}),
  timeout: duration.pipe(z.number().positive('Expected a duration above zero')).prefault('5s'),
});

export type CommercetoolsSettings = z.infer<typeof commercetoolsSettings>;
