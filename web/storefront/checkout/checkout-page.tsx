import { useMutation } from '@tanstack/react-query';
import { useLocation } from 'wouter';
import { countriesIn } from '../../countries';
import { discountRows } from '../cart/discount-codes';
import { GetCart } from '../cart/generated/cart';
import { Line, Totals } from '../cart/line';
import { GetCustomer } from '../graph/generated/session';
import { useGraph } from '../graph/hooks';
import { present, request, succeeded } from '../graph/request';
import { moneyOf } from '../product/price';
import { Field, type Fields, onSubmit } from '../ui/form';
import { useParams } from '../ui/location';
import { Empty, ErrorMessage, Heading, Waiting } from '../ui/states';
import { CheckOut, GetOrder, SetDetails } from './generated/checkout';

const ADDRESS = ['firstName', 'lastName', 'streetAddress', 'city', 'state', 'postalCode', 'country', 'phone'];

/** Makes a draft order of the cart, addresses it, and returns its id. */
async function draftOrder(cartId: string, field: Fields): Promise<string> {
  const id = succeeded((await request(CheckOut, { cartId })).checkOut).order?.id ?? '';
  const address = Object.fromEntries(ADDRESS.map((name) => [name, field(name)]));
  const details = { id, email: field('email'), shipmentAddress: { address } };
  succeeded((await request(SetDetails, { details })).setOrderDetails);
  return id;
}

function Country({ initial }: { initial: string | undefined }) {
  const locale = new Intl.Locale(document.documentElement.lang);
  return (
    <label>
      Country
      <select name="country" autoComplete="country" defaultValue={initial ?? locale.maximize().region}>
        {countriesIn(locale.baseName).map(({ value, label }) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
    </label>
  );
}

export function CheckoutPage() {
  const [, navigate] = useLocation();
  const query = useGraph(GetCart, {});
  const customer = useGraph(GetCustomer, {}).data?.getCurrentCustomer;
  const id = useParams().get('draft') ?? '';
  const earlier = useGraph(GetOrder, { id }, { enabled: id !== '' }).data?.getOrderById;
  const to = earlier?.shippingAddress;
  const cart = query.data?.getCart;
  const draft = useMutation({
    mutationFn: (field: Fields) => draftOrder(cart?.id ?? '', field),
    onSuccess: (id) => navigate(`/orders/${encodeURIComponent(id)}`),
  });
  if (!query.data) return <Waiting query={query} />;
  if (!cart?.entries?.length) return <Empty title="Your cart is empty" />;

  return (
    <div className="columns">
      <form
        key={earlier?.id}
        className="stack"
        onSubmit={onSubmit((field) => draft.isPending || draft.mutate(field))}
      >
        <Heading>Where should it go?</Heading>
        <Field
          label="Email"
          name="email"
          type="email"
          autoComplete="email"
          defaultValue={earlier?.email ?? customer?.email}
        />
        <div className="pair">
          <Field
            label="First name"
            name="firstName"
            autoComplete="given-name"
            defaultValue={to?.firstName ?? customer?.firstName ?? ''}
          />
          <Field
            label="Last name"
            name="lastName"
            autoComplete="family-name"
            defaultValue={to?.lastName ?? customer?.lastName ?? ''}
          />
        </div>
        <Field
          label="Street address"
          name="streetAddress"
          defaultValue={to?.streetAddress ?? ''}
          autoComplete="address-line1"
        />
        <div className="pair">
          <Field label="City" name="city" defaultValue={to?.city ?? ''} autoComplete="address-level2" />
          <Field
            label="Postal code"
            name="postalCode"
            defaultValue={to?.postalCode ?? ''}
            autoComplete="postal-code"
            // Some countries have none. The server knows which, and asks for it when the order is placed.
            required={false}
          />
          <Field
            label="State (optional)"
            name="state"
            defaultValue={to?.state ?? ''}
            autoComplete="address-level1"
            required={false}
          />
          <Country initial={to?.country} />
        </div>
        <Field
          label="Phone (optional)"
          name="phone"
          type="tel"
          defaultValue={to?.phone ?? ''}
          autoComplete="tel"
          required={false}
        />
        <ErrorMessage error={draft.error} />
        <button type="submit" className="button" aria-disabled={draft.isPending}>
          Continue to payment
        </button>
      </form>
      <section className="stack panel">
        <h2>Summary</h2>
        <ul>
          {present(cart.entries).map(({ id, items, totalPrice, quantity }) => (
            <Line key={id} item={items?.[0]} total={totalPrice}>
              <p className="muted">Quantity: {quantity}</p>
            </Line>
          ))}
        </ul>
        <Totals
          rows={{ ...discountRows(cart.discounts), Subtotal: moneyOf(cart.totalPurchasePrice)?.displayValue }}
        />
      </section>
    </div>
  );
}
