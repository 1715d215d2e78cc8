import { useMutation } from '@tanstack/react-query';
import { Link } from 'wouter';
import { stateOf } from '../checkout/order-page';
import { GetCustomer } from '../graph/generated/session';
import { cache, useGraph } from '../graph/hooks';
import { present } from '../graph/request';
import { signOut } from '../graph/session';
import { ErrorMessage, Heading, Waiting } from '../ui/states';
import { FindOrders } from './generated/account';
import { SignIn } from './sign-in';

function Orders() {
  const { data, error } = useGraph(FindOrders, {});
  if (error) return <ErrorMessage error={error} />;
  const orders = present(data?.findOrders?.orders);
  if (orders.length === 0) return <p className="muted">{data ? 'You have no orders yet.' : 'Loading…'}</p>;
  return (
    <ul className="stack">
      {orders.map((order) => (
        <li key={order.id} className="row spread notice">
          <Link to={`/orders/${encodeURIComponent(order.id)}`}>Order {order.orderNumber}</Link>
          {order.totalAmount[0]?.displayValue}, {stateOf(order)}
        </li>
      ))}
    </ul>
  );
}

export function AccountPage() {
  const query = useGraph(GetCustomer, {});
  // The next person at this browser must not be shown what was cached for the last.
  const leave = useMutation({ mutationFn: signOut, onSuccess: () => cache.resetQueries() });
  if (!query.data) return <Waiting query={query} />;
  const customer = query.data.getCurrentCustomer;
  if (!customer) return <SignIn />;

  return (
    <div className="stack narrow">
      <Heading>{`Hello, ${customer.firstName ?? customer.email}`}</Heading>
      <h2>Your latest orders</h2>
      <Orders />
      <ErrorMessage error={leave.error} />
      <button type="button" className="button secondary" onClick={() => leave.mutate()}>
        Sign out
      </button>
    </div>
  );
}
