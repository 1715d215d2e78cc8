import { useMutation } from '@tanstack/react-query';
import { useGraph } from '../graph/hooks';
import { present, request, succeeded } from '../graph/request';
import { moneyOf } from '../product/price';
import { ErrorMessage } from '../ui/states';
import { GetShippingMethods, type OrderFragment, SetDetails } from './generated/checkout';

/** A choice is saved at once, so that the total on the page is the one that will be charged. */
export function ShippingMethods({ order }: { order: OrderFragment }) {
  const query = useGraph(GetShippingMethods, { id: order.id });
  const choose = useMutation({
    async mutationFn(shipmentMethodId: string) {
      const details = { id: order.id, shipmentMethod: { shipmentMethodId } };
      succeeded((await request(SetDetails, { details })).setOrderDetails);
    },
  });
  const isChosen = (id: string, name: string) =>
    choose.isPending ? id === choose.variables : name === order.shipMethod;

  return (
    <fieldset className="stack">
      <legend>Shipping</legend>
      {present(query.data?.getOrderShipmentMethods).map(({ id, name, description, cost }) => (
        <label key={id} className="row">
          <input type="radio" name="method" checked={isChosen(id, name)} onChange={() => choose.mutate(id)} />
          {name}, {moneyOf(cost)?.displayValue} <span className="muted">{description}</span>
        </label>
      ))}
      <ErrorMessage error={query.error ?? choose.error} />
    </fieldset>
  );
}
