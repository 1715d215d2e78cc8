import { useIsMutating, useMutation } from '@tanstack/react-query';
import { useRef } from 'react';
import { GetCart } from '../cart/generated/cart';
import { request, succeeded } from '../graph/request';
import { onSubmit } from '../ui/form';
import { OutsideLink } from '../ui/outside-link';
import { ErrorMessage } from '../ui/states';
import { CheckOut, type OrderFragment, Pay, PlaceOrder } from './generated/checkout';

/** `crypto.randomUUID` is missing on plain HTTP, as when the demo is opened from a phone. */
const newKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-');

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

/** Places the order and pays for it. A real shop gets `token` from its processor's card form. */
export function PaymentForm({ order }: { order: OrderFragment }) {
  const [total] = order.totalAmount;
  const isBusy = useIsMutating() > 0;
  const key = useRef(newKey());
  const pay = useMutation({
    async mutationFn(token: string) {
      if (order.draft) await place(order.id);
      if (!total?.amount) return null;
      const payment = { orderId: order.id, moneyAmount: total.amount, token, idempotencyKey: key.current };
      const { makePayment } = await request(Pay, { payment });
      // After a lost response, retrying with the same idempotency key keeps the shopper from paying twice.
      key.current = newKey();
      if (makePayment?.state === 'FAILED')
        throw new Error(makePayment.message ?? 'The payment was declined.');
      return makePayment;
    },
  });

  return (
    <form className="stack" onSubmit={onSubmit((field) => isBusy || pay.mutate(field('token')))}>
      <fieldset className="stack">
        <legend>Test payment</legend>
        <p className="muted">The demo’s test provider moves no money. Choose what it should answer.</p>
        <label className="row">
          <input type="radio" name="token" value="approve" defaultChecked /> Approve the payment
        </label>
        <label className="row">
          <input type="radio" name="token" value="decline" /> Decline the payment
        </label>
      </fieldset>
      <ErrorMessage error={pay.error} />
      {pay.data?.state === 'PENDING' && (
        <p role="status" className="notice">
          Your payment is pending. <OutsideLink url={pay.data.redirectUrl}>Finish paying</OutsideLink>
        </p>
      )}
      <button type="submit" className="button" aria-disabled={isBusy}>
        Pay {total?.displayValue}
      </button>
    </form>
  );
}
