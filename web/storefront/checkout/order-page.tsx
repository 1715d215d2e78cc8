import { Link } from 'wouter';
import { discountRows } from '../cart/discount-codes';
import { Line, Totals } from '../cart/line';
import { useGraph } from '../graph/hooks';
import { present } from '../graph/request';
import { useIdInPath } from '../ui/location';
import { OutsideLink } from '../ui/outside-link';
import { Empty, Heading, Waiting } from '../ui/states';
import { GetLinkedOrder, GetOrder, type OrderFragment } from './generated/checkout';
import { PaymentForm } from './payment-form';
import { ShippingMethods } from './shipping-methods';

export function stateOf({ status, paymentState }: Pick<OrderFragment, 'status' | 'paymentState'>): string {
  if (status === 'CANCELLED' || status === 'EXPIRED' || status === 'SHIPPED') return status.toLowerCase();
  return paymentState === 'PAID' || paymentState === 'REFUNDED' ? paymentState.toLowerCase() : 'not paid yet';
}

function Summary({ order }: { order: OrderFragment }) {
  const rows = {
    ...discountRows(order.discounts),
    Shipping: order.shipAmount?.displayValue,
    [order.taxIncluded ? 'Included tax' : 'Tax']: order.taxAmount?.amount
      ? order.taxAmount.displayValue
      : null,
    Total: order.totalAmount[0]?.displayValue,
  };
  return (
    <section className="stack panel">
      <h2>Summary</h2>
      <ul>
        {present(order.orderItems).map(({ id, item, totalPrice, quantity }) => (
          <Line key={id} item={item} total={totalPrice}>
            <p className="muted">Quantity: {quantity}</p>
          </Line>
        ))}
      </ul>
      <Totals rows={rows} />
    </section>
  );
}

function Parcels({ order }: { order: OrderFragment }) {
  return present(order.parcels).map(({ id, carrier, trackingNumber, trackingUrl, items }, index) => {
    const count = items.reduce((sum, { quantity }) => sum + quantity, 0);
    return (
      <p key={id}>
        Parcel {index + 1} has been shipped{carrier && ` by ${carrier}`}, with{' '}
        {count === 1 ? '1 item' : `${count} items`}.{' '}
        {trackingNumber && <span>Tracking number: {trackingNumber}</span>}{' '}
        <OutsideLink url={trackingUrl}>Track parcel {index + 1}</OutsideLink>
      </p>
    );
  });
}

/** An order from draft to paid. It has a URL, so a shopper whose payment failed can come back to it. */
export function OrderPage() {
  const id = useIdInPath();
  const query = useGraph(
    GetOrder,
    { id },
    { pollWhile: (data) => data?.getOrderById?.paymentState === 'PENDING' },
  );
  // The link in a mail opens the order on any device. Paying takes the sign-in that placed it.
  const accessKey = new URLSearchParams(location.hash.slice(1)).get('key') ?? '';
  const isLinked = accessKey !== '' && query.data?.getOrderById === null;
  const linked = useGraph(GetLinkedOrder, { id, accessKey }, { enabled: isLinked });
  const shown = isLinked ? linked : query;
  if (!shown.data) return <Waiting query={shown} />;
  const order = shown.data.getOrderById;
  if (!order) return <Empty title="You have no such order" />;

  const state = stateOf(order);
  const to = order.shippingAddress;
  const address = [
    [to?.firstName, to?.lastName],
    [to?.streetAddress],
    [to?.city, to?.state, to?.postalCode, to?.country],
  ];
  return (
    <div className="columns">
      <div className="stack">
        <Heading>
          {state === 'paid' ? 'Thank you for your order' : order.draft ? 'Review and pay' : 'Your order'}
        </Heading>
        <p role="status" className="notice" hidden={order.draft}>
          Order {order.orderNumber} is {state}.
          {order.refundedAmount?.amount ? ` ${order.refundedAmount.displayValue} has been refunded.` : ''}
        </p>
        <h2>Delivery</h2>
        <p className="prose">{[...address.map((line) => line.join(' ')), order.email].join('\n')}</p>
        <Parcels order={order} />
        {order.draft && (
          <Link to={`/checkout?${new URLSearchParams({ draft: id })}`}>Change the address</Link>
        )}
        {order.draft && <ShippingMethods order={order} />}
        {state === 'not paid yet' && isLinked && (
          <p>To pay online, open this page where you placed the order.</p>
        )}
        {state === 'not paid yet' && !isLinked ? (
          <PaymentForm order={order} />
        ) : (
          <Link to="/">Keep shopping</Link>
        )}
      </div>
      <Summary order={order} />
    </div>
  );
}
