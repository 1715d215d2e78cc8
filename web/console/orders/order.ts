import { formatMoney } from '../ui/format';
import type { AddressFragment, AmountFragment, OpenOrderQuery, PaymentFragment } from './generated/orders';

export type Order = NonNullable<OpenOrderQuery['order']>;
export type Line = Order['lines'][number];
export type Parcel = Order['parcels'][number];
export type LineQuantity = Parcel['lines'][number];

export const formatAmount = ({ amount, currency }: AmountFragment): string => formatMoney(amount, currency);

const words = (...parts: (string | null)[]): string => parts.filter(Boolean).join(' ');

export const nameIn = ({ firstName, middleName, lastName }: AddressFragment): string =>
  words(firstName, middleName, lastName);

export function addressLines(address: AddressFragment): string[] {
  const { company, streetAddress, additionalStreetInfo, postalCode, city, state, country, phone } = address;
  const lines = [
    nameIn(address),
    company,
    streetAddress,
    additionalStreetInfo,
    words(city, state, postalCode),
    country,
    phone,
  ];
  return lines.flatMap((line) => line || []);
}

export const orderPath = (id: string): string => `~/admin/orders/${encodeURIComponent(id)}`;

/** An email address may hold a slash, so it goes in the query. */
export const customerPath = (idOrEmail: string): string =>
  `~/admin/customers/open?${new URLSearchParams({ who: idOrEmail })}`;

export const hasEnded = ({ status }: Order): boolean => status === 'CANCELLED' || status === 'EXPIRED';

export const wasPaid = ({ paymentState }: Order): boolean =>
  paymentState === 'PAID' || paymentState === 'REFUNDED';

export const returnable = ({ progress }: Line): number => progress.shipped - progress.returned;

/** `Color: Black · Size: 6`, with whatever the storefront added, such as an engraving. */
export function choicesOf({ options, attributes }: Line): string {
  const named = [...options, ...attributes.map(({ name, values }) => ({ name, value: values.join(', ') }))];
  return named
    .map(({ name, value }) => `${name.charAt(0).toUpperCase()}${name.slice(1)}: ${value}`)
    .join(' · ');
}

export function labelOf({ name, options }: Line): string {
  return options.length > 0 ? `${name} (${options.map(({ value }) => value).join(', ')})` : name;
}

export function describeLines(order: Order, lines: readonly LineQuantity[]): string {
  return order.lines
    .flatMap((line) =>
      lines
        .filter(({ lineId }) => lineId === line.id)
        .map(({ quantity }) => `${quantity} × ${labelOf(line)}`),
    )
    .join(', ');
}

/** The one that the server refunds an order from. */
export function refundablePayment({ payments, total }: Order): PaymentFragment | undefined {
  return payments
    .filter(({ refundable }) => refundable.amount > 0 && refundable.currency === total.currency)
    .toSorted((a, b) => b.refundable.amount - a.refundable.amount)[0];
}

export const describeRefund = ({ provider }: PaymentFragment): string =>
  provider === 'manual'
    ? 'This records that you have returned the money. It moves none.'
    : `The provider “${provider}” returns the money.`;
