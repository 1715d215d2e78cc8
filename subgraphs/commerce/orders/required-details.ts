import { StoregraphError } from '../../../shared/errors.js';
import type { Order } from './order.js';
import type { OrderDetail } from './settings.js';

/** What a parcel and its confirmation need to arrive. The starter configuration lists the same. */
export const DELIVERY_DETAILS: readonly OrderDetail[] = [
  'email',
  'name',
  'streetAddress',
  'city',
  'postalCode',
];

/** Countries in which an ordinary address has no postal code. */
const WITHOUT_POSTAL_CODES = new Set(
  `AE AG AO AW BF BI BJ BO BQ BS BW BZ CD CF CG CI CK CM CW DJ DM ER FJ GA GD GH GM GQ GY HK IE JM KM KP LY ML MO MR
  QA RW SB SC SL SR SS ST SX SY TD TG TK TL TO TV UG VU YE ZW`.split(/\s+/),
);

const LABELS: Record<OrderDetail, string> = {
  email: 'an email address',
  name: "the recipient's name",
  streetAddress: 'a street address',
  city: 'a city',
  postalCode: 'a postal code',
  state: 'a state',
  phone: 'a phone number',
};

function has({ email, shippingAddress: to }: Order, detail: OrderDetail): boolean {
  if (detail === 'email') return Boolean(email);
  if (detail === 'name') return Boolean(to?.firstName || to?.lastName || to?.company);
  return Boolean(to?.[detail]) || (detail === 'postalCode' && WITHOUT_POSTAL_CODES.has(to?.country ?? ''));
}

/** Names everything that is missing at once. */
export function requireDetails(order: Order, required: readonly OrderDetail[]): void {
  const missing = [...new Set(required)]
    .filter((detail) => !has(order, detail))
    .map((detail) => LABELS[detail]);
  if (missing.length === 0) return;
  throw new StoregraphError(
    'ORDER_INCOMPLETE',
    `Give ${new Intl.ListFormat('en-GB').format(missing)} first.`,
  );
}
