import { Link } from 'wouter';
import { FindOrders } from '../account/generated/account';
import { useGraph } from '../graph/hooks';
import { present } from '../graph/request';
import { usePath } from '../ui/location';

/** Placing an order empties the cart, so after a declined payment this is the way back to it. */
export function UnpaidOrders() {
  const isOnAnOrder = usePath().startsWith('/orders/');
  const { data } = useGraph(FindOrders, {}, { enabled: !isOnAnOrder });
  if (isOnAnOrder) return null;
  return present(data?.findOrders?.orders)
    .filter(
      ({ status, paymentState }) => status === 'PLACED' && ['UNPAID', 'FAILED'].includes(paymentState ?? ''),
    )
    .map(({ id, orderNumber, totalAmount }) => (
      <p key={id} className="notice unpaid">
        Your order of {totalAmount[0]?.displayValue} is not paid yet.{' '}
        <Link to={`/orders/${encodeURIComponent(id)}`}>Pay for order {orderNumber}</Link>
      </p>
    ));
}
