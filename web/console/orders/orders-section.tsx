import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { OrderListPage } from './order-list';
import { OrderPage } from './order-page';
import { PrintPage } from './print-page';

export default function OrdersSection(): ReactNode {
  return (
    <Switch>
      <Route path="/:id/receipt">{({ id }) => <PrintPage id={id} title="Receipt" />}</Route>
      <Route path="/:id/packing-slip/:parcelId?">
        {({ id, parcelId }) => <PrintPage id={id} title="Packing slip" parcelId={parcelId} />}
      </Route>
      <Route path="/:id">{({ id }) => <OrderPage key={id} id={id} />}</Route>
      <Route component={OrderListPage} />
    </Switch>
  );
}
