import Mustache from 'mustache';
import { quote } from '../../../shared/errors.js';

export const MAIL_KINDS = [
  'orderPlaced',
  'orderPaid',
  'orderShipped',
  'orderRefunded',
  'orderCancelled',
  'restCancelled',
  'orderExpired',
  'shopNotice',
  'passwordReset',
  'passwordChanged',
  'emailChanged',
  'emailUnconfirmed',
] as const;

export type MailKind = (typeof MAIL_KINDS)[number];

const VARIABLES = [
  ...[
    'shopName',
    'shopUrl',
    'number',
    'sequence',
    'orderUrl',
    'email',
    'firstName',
    'address',
    'payBy',
    'isPaid',
  ],
  ...['lines', 'quantity', 'name', 'sku', 'options', 'amount'],
  ...['codes', 'discount', 'shippingMethod', 'shipping', 'tax', 'taxIncluded', 'taxDeducted', 'total'],
  ...['trackingNumber', 'carrier', 'trackingUrl', 'hasMore', 'refund', 'newTotal'],
  ...['resetUrl', 'token', 'minutes', 'days'],
] as const;

/** What a template is filled with. */
export type MailView = {
  readonly [Name in (typeof VARIABLES)[number]]?: string | number | boolean | null | readonly MailView[];
};

/** In Mustache. Without `html`, that part is made from the text. */
export interface MailTemplate {
  readonly subject: string;
  readonly text: string;
  readonly html?: string;
}

function checkSpans(spans: Mustache.TemplateSpans): void {
  for (const [type, name, , , inner] of spans) {
    if (type === '&' || type === '>')
      throw new Error(`Write {{${name}}}: partials and unescaped values are not supported`);
    if (['name', '#', '^'].includes(type) && name !== '.' && !VARIABLES.some((it) => it === name))
      throw new Error(`There is no variable ${quote(name)}. Known: ${VARIABLES.join(', ')}`);
    if (Array.isArray(inner)) checkSpans(inner);
  }
}

/** Throws at a syntax error, and at a misspelt name, which Mustache would leave blank. */
export const checkTemplate = (template: string): void => checkSpans(Mustache.parse(template));

const ORDER = 'order{{#sequence}} {{.}}{{/sequence}}';
const ITEM = '{{quantity}} × {{name}}{{#options}} ({{.}}){{/options}}';
const LINK = '{{#orderUrl}}See your order:\n{{.}}{{/orderUrl}}';

const SUMMARY = `{{#lines}}
${ITEM}: {{amount}}
{{/lines}}

{{#discount}}
Discount ({{codes}}): {{.}}
{{/discount}}
{{#shipping}}
Shipping ({{shippingMethod}}): {{.}}
{{/shipping}}
{{#tax}}
{{#taxIncluded}}Included tax{{/taxIncluded}}{{^taxIncluded}}Tax{{/taxIncluded}}: {{tax}}
{{/tax}}
{{#taxDeducted}}
Tax taken off for export: {{.}}
{{/taxDeducted}}
Total: {{total}}

{{#address}}It will go to:
{{.}}{{/address}}`;

const mail = (subject: string, ...paragraphs: string[]): MailTemplate => ({
  subject,
  text: [...paragraphs, '{{shopName}}'].join('\n\n'),
});

export const BUILT_IN_TEMPLATES: Record<MailKind, MailTemplate> = {
  orderPlaced: mail(
    `Your ${ORDER}`,
    'Thank you. We have your order {{number}}.',
    SUMMARY,
    '{{#payBy}}If you have not paid yet, please do so by {{.}}.{{/payBy}}',
    LINK,
  ),
  orderPaid: mail(
    `Your ${ORDER} is paid`,
    'Thank you. We have received {{total}} for your order {{number}}.',
    LINK,
  ),
  orderShipped: mail(
    `Your ${ORDER} is on its way`,
    'We have shipped these items of your order {{number}}:',
    `{{#lines}}\n${ITEM}\n{{/lines}}`,
    '{{#trackingNumber}}Tracking number{{#carrier}} ({{.}}){{/carrier}}: {{trackingNumber}}{{/trackingNumber}}\n{{trackingUrl}}',
    '{{#hasMore}}The rest follows in another parcel.{{/hasMore}}',
    LINK,
  ),
  orderRefunded: mail(
    `A refund for your ${ORDER}`,
    'We have refunded {{refund}} of your order {{number}}. It can take a few days to reach you.',
    LINK,
  ),
  orderCancelled: mail(
    `Your ${ORDER} is cancelled`,
    'Your order {{number}} is cancelled, and will not be shipped.',
    '{{#isPaid}}We will write again when your payment has been refunded.{{/isPaid}}',
    LINK,
  ),
  restCancelled: mail(
    `The rest of your ${ORDER} is cancelled`,
    'These items of your order {{number}} will not be shipped:',
    `{{#lines}}\n${ITEM}\n{{/lines}}`,
    '{{#newTotal}}The order now comes to {{.}}.{{/newTotal}}',
    '{{#isPaid}}We will write again when they have been refunded.{{/isPaid}}',
    LINK,
  ),
  orderExpired: mail(
    `Your ${ORDER} has expired`,
    'Your order {{number}} was not paid in time, and will not be shipped. You are welcome to order again.',
    LINK,
  ),
  shopNotice: mail(
    `New ${ORDER}: {{total}}`,
    'Order {{number}} has been placed{{#email}} by {{.}}{{/email}}.',
    SUMMARY,
  ),

  // These go to addresses that nobody has proven, so they repeat no name or other text that a stranger could choose.
  passwordReset: mail(
    'Reset your password',
    '{{#resetUrl}}To choose a new password, open this link:\n\n{{.}}{{/resetUrl}}' +
      '{{^resetUrl}}To choose a new password, enter this code:\n\n{{token}}{{/resetUrl}}',
    'It works once, within {{minutes}} minutes.',
    '{{#days}}This account had another address before, which can take it back for up to {{.}} days. ' +
      'If you did not open it yourself, do not use it until then.{{/days}}',
    'If you did not ask for this, ignore it. Your password stays as it is.',
  ),
  passwordChanged: mail(
    'Your password was changed',
    'The password of your account was changed.',
    'If that was not you, reset it now.',
  ),
  emailChanged: mail(
    'Your email address was changed',
    'Your account now uses another email address.',
    '{{#days}}If that was not you, ask the shop for a password reset at this address. That gives the account this address ' +
      'back, and signs everyone else out. It works for at least {{.}} days.{{/days}}' +
      '{{^days}}It is one that it had before. If that was not you, sign in with it and change your password.{{/days}}',
  ),
  emailUnconfirmed: mail(
    'Your password cannot be reset yet',
    'An account was moved to this address, and nobody has signed in with it since.',
    'Until then, its password can be reset only through the address that it had before.',
    'If you did not ask for this, ignore it.',
  ),
};
