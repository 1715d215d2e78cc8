import { allocate, percentOf, sum } from '../../../shared/money.js';
import { lineTotal } from '../carts/pricing.js';
import { grossOfLine, type OrderLine, type OrderTotals } from './totals.js';

function reduceLine(line: OrderLine, quantity: number): OrderLine {
  const share = (minorUnits: number) => percentOf(minorUnits, quantity, line.quantity);
  const taxDeducted = line.taxDeducted && share(line.taxDeducted);
  return { ...line, quantity, discount: share(line.discount), tax: share(line.tax), taxDeducted };
}

/**
 * The totals with fewer units of each line. Nothing is priced again: the units that stay keep their share of the
 * discounts and the tax, and shipping stays as it is.
 */
export function reduceTotals(totals: OrderTotals, unitsKept: (line: OrderLine) => number): OrderTotals {
  const changes = totals.lines.map((before, index) => {
    const after = reduceLine(before, unitsKept(before));
    const byCode = totals.discounts.map(({ shares }) => shares[index] ?? 0);
    return { before, after, discountByCode: allocate(after.discount, byCode) };
  });
  const kept = changes.filter(({ after }) => after.quantity > 0);
  const removed = (amountOf: (line: OrderLine) => number, among = changes) =>
    sum(among.map(({ before, after }) => amountOf(before) - amountOf(after)));
  const grossOf = (line: OrderLine) => grossOfLine(totals, line);

  const taxes = totals.taxes?.map(({ rate, net, tax }) => {
    const atRate = changes.filter(({ before }) => before.taxRate === rate);
    return {
      rate,
      net: net - removed((line) => grossOf(line) - line.tax, atRate),
      tax: tax - removed((line) => line.tax, atRate),
    };
  });
  return {
    ...totals,
    lines: kept.map(({ after }) => after),
    discounts: totals.discounts.map((discount, index) => ({
      ...discount,
      shares: kept.map(({ discountByCode }) => discountByCode[index] ?? 0),
    })),
    subtotal: totals.subtotal - removed(lineTotal),
    discount: totals.discount - removed((line) => line.discount),
    tax: totals.tax - removed((line) => line.tax),
    taxes: taxes?.filter(({ net, tax }) => net !== 0 || tax !== 0),
    taxDeducted: (totals.taxDeducted ?? 0) - removed((line) => line.taxDeducted ?? 0),
    total: totals.total - removed(grossOf),
  };
}
