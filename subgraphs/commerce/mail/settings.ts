import { z } from 'zod';
import type { Configuration } from '../../../shared/config/configuration.js';
import { defineSection, duration, httpUrl } from '../../../shared/config/section.js';
import { messageOf } from '../../../shared/errors.js';
import { emailAddress } from '../form-fields.js';
import { checkTemplate, MAIL_KINDS } from './templates.js';

export const shopSettings = defineSection(
  'shop',
  z
    .strictObject({
      name: z.string().trim().min(1).optional().describe('In mails, and on packing slips and receipts.'),
      url: httpUrl.optional().describe('The storefront that mails link to, for orders from no named host.'),
      address: z
        .string()
        .trim()
        .optional()
        .describe('Printed on packing slips and receipts, as it is written.'),
      taxId: z.string().optional().describe('Printed on receipts.'),
    })
    .prefault({}),
);

const mustache = z
  .string()
  .min(1)
  .superRefine((source, context) => {
    try {
      checkTemplate(source);
    } catch (error) {
      context.addIssue(messageOf(error));
    }
  });

const template = z.strictObject({ subject: mustache, text: mustache, html: mustache.optional() });
const localeTag = z
  .string()
  .regex(/^(default|[a-z]{2,3}(-[a-z\d]{2,8})*)$/i, 'Expected a language tag such as de-AT, or default');
const mailKind = z.enum(MAIL_KINDS);

export const mailSettings = defineSection(
  'mail',
  z
    .strictObject({
      from: z.string().includes('@', 'Expected a sender such as Shop <shop@example.com>').optional(),
      smtp: z.url({ protocol: /^smtps?$/, error: 'Expected an smtp:// or smtps:// URL' }).optional(),
      timeout: duration.prefault('15s').describe('How long the SMTP server may keep silent.'),
      notify: z.array(emailAddress).default([]).describe('Who is told of each new order.'),
      skip: z
        .array(mailKind.exclude(['passwordReset', 'passwordChanged', 'emailChanged', 'emailUnconfirmed']))
        .default([])
        .describe('The order mails that are not sent.'),
      templates: z
        .record(localeTag, z.partialRecord(mailKind, template))
        .transform((byTag) => new Map(Object.entries(byTag).map(([tag, own]) => [tag.toLowerCase(), own])))
        .prefault({})
        .describe("The shop's own mails in Mustache, by locale and kind."),
    })
    .refine(({ smtp, from }) => !smtp || from, { path: ['from'], error: 'Mail by SMTP needs a sender' })
    .prefault({}),
);

/** Without `shop.name`, it is the name in `mail.from`. */
export function shopNameOf(config: Configuration): string | undefined {
  return config.get(shopSettings).name ?? config.get(mailSettings).from?.match(/^\s*"?([^"<]+?)"?\s*</)?.[1];
}
