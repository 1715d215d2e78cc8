import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'wouter';
import { useGraph } from '../graph/hooks';
import { present, request, succeeded } from '../graph/request';
import { moneyOf } from '../product/price';
import { Empty, ErrorMessage, Heading, Waiting } from '../ui/states';
import { DiscountCodes, discountRows } from './discount-codes';
import { GetCart, SetQuantity, type SetQuantityMutationVariables } from './generated/cart';
import { Line, Totals } from './line';

function Quantity({ cartId, entryId, quantity }: SetQuantityMutationVariables) {
  // Each press counts on from the last, which the server may not have answered yet.
  const [wanted, setWanted] = useState<number>();
  const change = useMutation({
    // Mutations of one scope run in order.
    scope: { id: 'cart' },
    mutationFn: async (to: number) =>
      succeeded((await request(SetQuantity, { cartId, entryId, quantity: to })).updateCart),
  });
  const value = wanted ?? quantity;

  function onChange(to: number): void {
    if (value === 0) return;
    setWanted(to);
    // Only the latest call's callback runs.
    change.mutate(to, { onSettled: () => setWanted(undefined) });
  }

  return (
    <>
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
      <ErrorMessage error={change.error} />
    </>
  );
}

export function CartPage() {
  const query = useGraph(GetCart, {});
  if (!query.data) return <Waiting query={query} />;
  const cart = query.data.getCart;
  if (!cart?.entries?.length) return <Empty title="Your cart is empty" />;

  return (
    <div className="columns">
      <div className="stack">
        <Heading>Your cart</Heading>
        <ul>
          {present(cart.entries).map(({ id, items, totalPrice, quantity, problem }) => (
            <Line key={id} item={items?.[0]} total={totalPrice}>
              <Quantity cartId={cart.id} entryId={id} quantity={quantity} />
              {problem && <p className="problem">{problem}</p>}
            </Line>
          ))}
        </ul>
      </div>
      <div className="stack panel">
        <h2>Summary</h2>
        <DiscountCodes cartId={cart.id} discounts={cart.discounts} />
        <Totals
          rows={{ ...discountRows(cart.discounts), Subtotal: moneyOf(cart.totalPurchasePrice)?.displayValue }}
        />
        <p className="muted">Shipping and tax are worked out at checkout.</p>
        <Link className="button" to="/checkout">
          Check out
        </Link>
      </div>
    </div>
  );
}
