import { z } from 'zod';
import { sum } from '../../../../shared/money.js';
import type { Payment, PaymentState } from '../../../../shared/plugins/payment-backend.js';
import { amount, moneyOf } from './amounts.js';

const money = amount.transform(moneyOf);
const transactionShape = z.object({ type: z.string(), state: z.string(), amount: money });

type Transaction = z.infer<typeof transactionShape>;

const SUCCEEDED = ['Success'];
const NOT_FAILED = ['Initial', 'Pending', 'Success'];

function totalOf(transactions: readonly Transaction[], types: string[], states: string[]): number {
  const counted = transactions.filter(({ type, state }) => types.includes(type) && states.includes(state));
  return sum(counted.map((it) => it.amount.minorUnits));
}

const returnedBy = (transactions: readonly Transaction[]): number =>
  totalOf(transactions, ['Refund', 'Chargeback'], SUCCEEDED);

/** The backend has no state of its own for a payment: the processor's integration adds transactions to it. */
function stateOf(planned: number, transactions: readonly Transaction[]): PaymentState {
  const charged = totalOf(transactions, ['Charge'], SUCCEEDED);
  const returned = returnedBy(transactions);
  // An integration that captures automatically may record a refund, and no charge before it.
  if (returned > 0 && returned >= (charged || planned)) return 'REFUNDED';
  if (charged > 0 && charged >= planned) return 'SETTLED';

  const cancelled = totalOf(transactions, ['CancelAuthorization'], SUCCEEDED);
  const isHeld = totalOf(transactions, ['Authorization'], NOT_FAILED) > cancelled;
  const isUnderWay = isHeld || totalOf(transactions, ['Charge'], NOT_FAILED) > 0;
  const declined = totalOf(transactions, ['Authorization', 'Charge'], ['Failure']);
  return !isUnderWay && cancelled + declined > 0 ? 'FAILED' : 'PENDING';
}

export const paymentShape = z
  .object({
    id: z.string(),
    amountPlanned: money,
    transactions: z.array(transactionShape).default([]),
    createdAt: z.coerce.date().optional(),
  })
  .transform(({ id, amountPlanned, transactions, createdAt }): Payment => {
    const { minorUnits, currency } = amountPlanned;
    const comparable = transactions.filter((it) => it.amount.currency === currency);
    return {
      id,
      amount: amountPlanned,
      state: stateOf(minorUnits, comparable),
      refunded: { minorUnits: returnedBy(comparable), currency },
      createdAt,
    };
  });
