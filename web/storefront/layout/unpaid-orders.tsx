import { Link } from 'wouter';
import { FindOrders } from '../account/generated/account';
import { GetPayments } from '../checkout/generated/checkout';
import { useGraph } from '../graph/hooks';
import { present } from '../graph/request';
import { usePath } from '../ui/location';

/** Placing an order empties the cart, so after a declined payment this is the way back to it. */
export function UnpaidOrders() {
  const isOnAnOrder = usePath().startsWith('/orders/');
  const { data } = useGraph(FindOrders, {}, { enabled: !isOnAnOrder });
  const placed = isOnAnOrder
    ? []
    : present(data?.findOrders?.orders).filter(({ status }) => status === 'PLACED');
  const enabled = placed.some(({ paymentState }) => paymentState === 'PENDING');
  // A card that is declined on the processor's own page leaves the payment pending, and that page open.
  const unfinished = present(useGraph(GetPayments, {}, { enabled }).data?.payments)
    .filter(({ state, redirectUrl }) => state === 'PENDING' && redirectUrl)
    .map(({ orderId }) => orderId);
  return placed
    .filter(({ id, paymentState }) =>
      paymentState === 'PENDING'
        ? unfinished.includes(id)
        : paymentState === 'UNPAID' || paymentState === 'FAILED',
    )
    .map(({ id, orderNumber, totalAmount }) => (
      <p key={id} className="notice unpaid">
        Your order of {totalAmount[0]?.displayValue} is not paid yet.{' '}
        <Link to={`/orders/${encodeURIComponent(id)}`}>Pay for order {orderNumber}</Link>
      </p>
    ));
}
