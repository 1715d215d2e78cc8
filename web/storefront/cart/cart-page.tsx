import { useMutation } from '@tanstack/react-query';
import { Link } from 'wouter';
import { useGraph } from '../graph/hooks';
import { present, request, succeeded } from '../graph/request';
import { moneyOf } from '../product/price';
import { Empty, ErrorMessage, Heading, Waiting } from '../ui/states';
import { GetCart, SetQuantity, type SetQuantityMutationVariables } from './generated/cart';
import { Line, Totals } from './line';

function Quantity({ value, onChange }: { value: number; onChange(quantity: number): void }) {
  return (
    <div className="row">
      <span className="stepper">
        <button type="button" aria-label="One fewer" onClick={() => onChange(value - 1)}>
          −
        </button>
        <output aria-label="Quantity">{value}</output>
        <button type="button" aria-label="One more" onClick={() => onChange(value + 1)}>
          +
        </button>
      </span>
      <button type="button" className="text-button muted" onClick={() => onChange(0)}>
        Remove
      </button>
    </div>
  );
}

export function CartPage() {
  const query = useGraph(GetCart, {});
  const change = useMutation({
    mutationFn: async (entry: SetQuantityMutationVariables) =>
      succeeded((await request(SetQuantity, entry)).updateCart),
  });
  if (!query.data) return <Waiting query={query} />;
  const cart = query.data.getCart;
  if (!cart?.entries?.length) return <Empty title="Your cart is empty" />;

  return (
    <div className="columns">
      <div className="stack">
        <Heading>Your cart</Heading>
        <ErrorMessage error={change.error} />
        <ul>
          {present(cart.entries).map(({ id, items, totalPrice, quantity, problem }) => (
            <Line key={id} item={items?.[0]} total={totalPrice}>
              <Quantity
                value={quantity}
                onChange={(to) => change.mutate({ cartId: cart.id, entryId: id, quantity: to })}
              />
              {problem && <p className="problem">{problem}</p>}
            </Line>
          ))}
        </ul>
      </div>
      <div className="stack panel">
        <h2>Summary</h2>
        <Totals rows={{ Subtotal: moneyOf(cart.totalPurchasePrice)?.displayValue }} />
        <p className="muted">Shipping and tax are worked out at checkout.</p>
        <Link className="button" to="/checkout">
          Check out
        </Link>
      </div>
    </div>
  );
}
