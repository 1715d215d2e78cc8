import { z } from 'zod';
import { parseForm, textLine } from '../form-fields.js';
import type { Address, AddressInput } from '../generated/graph.js';
import { countryCode } from './countries.js';

export type AddressFields = Omit<Address, 'id'>;

const COUNTRY_HELP = 'must be a two-letter code such as US, or an English name';

const flag = z
  .boolean()
  .nullish()
  .transform((value) => value ?? false);

const addressForm = z.object({
  firstName: textLine,
  middleName: textLine,
  lastName: textLine,
  company: textLine,
  streetAddress: textLine,
  additionalStreetInfo: textLine,
  postalCode: textLine,
  city: textLine,
  state: textLine,
  country: z.string('is missing').max(255, COUNTRY_HELP).transform(countryCode).pipe(z.string(COUNTRY_HELP)),
  phone: textLine,
  billingAddress: flag,
  shippingAddress: flag,
  readOnly: flag,
});

/** Only the country is needed: what else makes an address complete differs from one to the next. */
export function parseAddress(input: AddressInput): AddressFields {
  return parseForm(addressForm, input);
}
