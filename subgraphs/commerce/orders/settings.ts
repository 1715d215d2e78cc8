import { z } from 'zod';
import { defineEditableSingle, type EditableSection } from '../../../shared/config/editable.js';
import { defineSection, duration, httpUrl } from '../../../shared/config/section.js';
import { countryCode } from '../accounts/countries.js';
import { configuredAmount } from '../market.js';

const country = z.string().transform(countryCode).pipe(z.string('Expected a country code such as US'));

const ORDER_DETAILS = ['email', 'name', 'streetAddress', 'city', 'postalCode', 'state', 'phone'] as const;

export type OrderDetail = (typeof ORDER_DETAILS)[number];

export const orderSettings = defineSection(
  'orders',
  z
    .strictObject({
      payWithin: z
        .union([z.literal(false), duration], { error: 'Expected a duration such as 30m or 7d, or false' })
        .prefault('7d')
        .describe('How long an unpaid order keeps its stock.'),
      payOnlineWithin: z
        .union([z.literal(false), duration], { error: 'Expected a duration such as 30m, or false' })
        .optional()
        .describe("The same while it awaits an online payment. By default, the payment provider's own time."),
      require: z
        .array(z.enum(ORDER_DETAILS))
        .optional()
        .describe('What an order must have before it is placed.'),
      orderUrl: httpUrl
        .includes('{orderId}', 'Expected {orderId} where the id of the order goes')
        .optional()
        .describe("The page that an order's mails link to, with {orderId} and {accessKey}."),
      checkoutUrl: httpUrl.optional().describe('A checkout page, in which {orderId} stands for the draft.'),
    })
    .prefault({}),
);

const shippingMethod = z.strictObject({
  name: z.string().min(1),
  description: z.string().default(''),
  price: configuredAmount,
  freeFrom: configuredAmount.optional(),
  countries: z.array(country).optional(),
  channels: z.array(z.string()).optional(),
});

type ShippingMethod = z.infer<typeof shippingMethod>;

export type ShippingMethods = Readonly<Record<string, ShippingMethod>>;

/** What a shop without methods of its own offers. */
const FREE_SHIPPING = { standard: { name: 'Standard', description: 'Free shipping', price: 0 } };

export const shippingSettings: EditableSection<ShippingMethods, ShippingMethod> = {
  key: 'shipping',
  schema: z
    .record(z.string(), shippingMethod)
    .transform((methods) => (Object.keys(methods).length > 0 ? methods : FREE_SHIPPING))
    .prefault(FREE_SHIPPING),
  entry: shippingMethod,
  shape: 'map',
  keys: [z.string().regex(/^\P{Cc}{1,200}$/u, 'Expected 1 to 200 characters on one line')],
  assemble: (entries) =>
    entries.length > 0 ? Object.fromEntries(entries.map(({ id, value }) => [id, value])) : FREE_SHIPPING,
  needsAdmin: () => true,
};

const stateName = z.string().trim().toUpperCase();

const taxRate = z.strictObject({
  country: country.optional(),
  state: z.union([stateName.transform((name) => [name]), z.array(stateName)]).optional(),
  taxClass: z.string().optional(),
  percent: z.number().min(0).max(100),
});

const taxes = z.strictObject({
  included: z
    .union([z.boolean(), z.array(z.string())], { error: 'Expected true, false or a list of channels' })
    .default(false)
    .describe('Whether prices hold their tax already, or the channels in which they do.'),
  rates: z.array(taxRate).default([]),
  shipping: z
    .enum(['ownClass', 'likeGoods'])
    .default('ownClass')
    .describe('Whether shipping has the tax class `shipping`, or is taxed at the rates of the goods.'),
  deductOnExportFrom: country
    .optional()
    .describe(
      'The country whose tax the prices include. It is taken off orders that leave for an untaxed one.',
    ),
});

export type TaxRate = z.infer<typeof taxRate>;
export type Taxes = z.infer<typeof taxes>;

export const taxSettings = defineEditableSingle('taxes', taxes, { needsAdmin: () => true });
