import { useIsMutating, useMutation } from '@tanstack/react-query';
import { useRef } from 'react';
import { newIdempotencyKey } from '../../idempotency-key';
import { safeLink } from '../../safe-link';
import { GetCart } from '../cart/generated/cart';
import { useGraph } from '../graph/hooks';
import { present, request, succeeded } from '../graph/request';
import { onSubmit } from '../ui/form';
import { OutsideLink } from '../ui/outside-link';
import { ErrorMessage, Waiting } from '../ui/states';
import {
  CheckOut,
  GetPaymentProviders,
  GetPayments,
  type GetPaymentsQuery,
  type OrderFragment,
  Pay,
  PlaceOrder,
} from './generated/checkout';
import { choicesOf, PaymentChoices } from './payment-choices';

/** If the cart or a price has changed, this brings the draft up to date, and lets the shopper look again. */
async function place(id: string): Promise<void> {
  const { placeOrder } = await request(PlaceOrder, { id });
  const cart = placeOrder.code === 'ORDER_CHANGED' && (await request(GetCart, {})).getCart;
  if (cart) {
    succeeded((await request(CheckOut, { cartId: cart.id })).checkOut);
    throw new Error('Your cart or a price has changed. Check the new total, then pay.');
  }
  succeeded(placeOrder);
}

/** The order's latest payment, as it stands when the shopper comes back from the processor's page. */
function LatestPayment({ order }: { order: OrderFragment }) {
  const latestIn = (data?: GetPaymentsQuery) =>
    present(data?.payments)
      .filter(({ orderId }) => orderId === order.id)
      .at(-1);
  const latest = latestIn(
    useGraph(
      GetPayments,
      {},
      { enabled: !order.draft, pollWhile: (data) => latestIn(data)?.state === 'PENDING' },
    ).data,
  );
  if (latest?.state === 'FAILED')
    return <ErrorMessage error={new Error(latest.message ?? 'The payment did not go through.')} />;
  if (latest?.state !== 'PENDING') return null;
  return (
    <p role="status" className="notice">
      Your payment is pending. {latest.message}{' '}
      <OutsideLink url={latest.redirectUrl}>Finish paying</OutsideLink>
    </p>
  );
}

/** Places the order and pays for it, on the processor's own page if it has one. */
export function PaymentForm({ order }: { order: OrderFragment }) {
  const [total] = order.totalAmount;
  const isBusy = useIsMutating() > 0;
  const providers = useGraph(GetPaymentProviders, {});
  const choices = choicesOf(providers.data?.paymentProviders ?? []);
  const attempt = useRef(newIdempotencyKey());
  const pay = useMutation({
    async mutationFn(choice: number) {
      if (order.draft) await place(order.id);
      if (!total?.amount) return;
      const { provider, token } = choices[choice] ?? {};
      // After a lost response, retrying with the same idempotency key keeps the shopper from paying twice.
      const idempotencyKey = `${attempt.current}-${choice}`;
      const payment = { orderId: order.id, moneyAmount: total.amount, provider, token, idempotencyKey };
      const { makePayment } = await request(Pay, { payment: { ...payment, returnUrl: location.href } });
      attempt.current = newIdempotencyKey();
      const page = safeLink(makePayment?.redirectUrl);
      if (page) location.assign(page);
    },
  });
  if (!providers.data) return <Waiting query={providers} />;

  return (
    <form className="stack" onSubmit={onSubmit((field) => isBusy || pay.mutate(Number(field('choice'))))}>
      <PaymentChoices choices={choices} />
      {pay.error ? <ErrorMessage error={pay.error} /> : <LatestPayment order={order} />}
      <button type="submit" className="button" aria-disabled={isBusy}>
        Pay {total?.displayValue}
      </button>
    </form>
  );
}
