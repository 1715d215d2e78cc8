import type { ReactNode } from 'react';
import { FormDialog } from '../../ui/form-dialog';
import { ShipOrder, UpdateParcel } from '../generated/orders';
import type { Parcel } from '../order';
import { type StepProps, useOrderStep } from './use-order-step';
import { useQuantities } from './use-quantities';
import { useTextFields } from './use-text-fields';

function useTracking(parcel?: Parcel) {
  const { typed, input } = useTextFields<'trackingNumber' | 'carrier' | 'trackingUrl'>(parcel);
  const inputs = (
    <>
      {input('trackingNumber', 'Tracking number', { 'data-autofocus': true })}
      {input('carrier', 'Carrier')}
      {input('trackingUrl', 'Link to the carrier’s page', { type: 'url' })}
    </>
  );
  return { typed, inputs };
}

export function ShipDialog(props: StepProps): ReactNode {
  const { order } = props;
  const { dialog, take } = useOrderStep(props, ShipOrder);
  const { lines, inputs } = useQuantities(order, ({ progress }) => progress.toShip, 'all');
  const tracking = useTracking();
  return (
    <FormDialog
      {...dialog}
      title={`Ship order ${order.number}?`}
      submitLabel="Ship"
      description={`${order.paymentState === 'PAID' ? '' : 'This order is not paid. '}Lower a quantity to send the rest in another parcel. Once shipped, it cannot be cancelled.`}
      onSubmit={() => take((target) => ({ ...target, ...tracking.typed, lines }), 'The parcel is shipped.')}
    >
      {inputs}
      {tracking.inputs}
    </FormDialog>
  );
}

export function TrackingDialog({ parcel, ...props }: StepProps & { parcel: Parcel }): ReactNode {
  const { dialog, take } = useOrderStep(props, UpdateParcel);
  const { typed, inputs } = useTracking(parcel);
  return (
    <FormDialog
      {...dialog}
      title="Edit the tracking"
      description="The shopper is mailed a new number or link."
      submitLabel="Save"
      onSubmit={() =>
        take((target) => ({ ...target, ...typed, parcelId: parcel.id }), 'The tracking is saved.')
      }
    >
      {inputs}
    </FormDialog>
  );
}
