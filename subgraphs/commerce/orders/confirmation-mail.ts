import { lineTotal } from '../carts/pricing.js';
import type { Address } from '../generated/graph.js';
import type { Mail } from '../mail/mailer.js';
import { formatMinorUnits } from '../market.js';
import type { Order } from './order.js';

const joined = (separator: string, ...parts: readonly (string | null | undefined)[]): string =>
  parts.filter(Boolean).join(separator);

function addressLines(to: Address): string {
  const name = joined(' ', to.firstName, to.middleName, to.lastName);
  const town = joined(' ', to.city, to.state, to.postalCode);
  return joined('\n', name, to.company, to.streetAddress, to.additionalStreetInfo, town, to.country);
}

export function confirmationMail({
  number,
  sequence,
  totals,
  shippingAddress,
  payBy,
}: Order): Omit<Mail, 'to'> {
  const row = (label: string, minorUnits: number) =>
    `${label}: ${formatMinorUnits(totals.market, minorUnits)}`;
  const lines = totals.lines.map((line) => {
    const choice = line.options?.map(({ name, value }) => `${name}: ${value}`).join(', ') || line.variantId;
    return row(joined(' ', `${line.quantity} ×`, line.name, choice && `(${choice})`), lineTotal(line));
  });
  const sums = joined(
    '\n',
    totals.discount
      ? row(`Discount (${totals.discounts.map(({ code }) => code).join(', ')})`, -totals.discount)
      : '',
    totals.shipping && row(`Shipping (${totals.shipping.name})`, totals.shipping.price),
    totals.tax ? row(totals.taxIncluded ? 'Included tax' : 'Tax', totals.tax) : '',
    totals.taxDeducted ? row('Tax taken off for export', -totals.taxDeducted) : '',
    row('Total', totals.total),
  );

  const text = joined(
    '\n\n',
    `Thank you. We have your order ${number}.`,
    lines.join('\n'),
    sums,
    shippingAddress && `It will go to:\n${addressLines(shippingAddress)}`,
    payBy && totals.total
      ? `If you have not paid yet, please do so by ${new Date(payBy).toUTCString()}.`
      : '',
  );
  // Anyone can order to a stranger's address, so a number that the shopper chose stays out of the subject.
  return { subject: joined(' ', 'Your order', sequence?.toString()), text: `${text}\n` };
}
