import { Checkbox } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { FormDialog } from '../../ui/form-dialog';
import { CancelOrder, RecordOrderPayment, ReturnOrderItems } from '../generated/orders';
import { formatAmount, returnable, wasPaid } from '../order';
import { type StepProps, useOrderStep } from './use-order-step';
import { useQuantities } from './use-quantities';
import { useTextFields } from './use-text-fields';

export function CancelDialog(props: StepProps): ReactNode {
  const { number, paymentState, parcels } = props.order;
  const { dialog, take } = useOrderStep(props, CancelOrder);
  const [what, submitLabel, effect] =
    parcels.length > 0
      ? [
          `the rest of order ${number}`,
          'Cancel the rest',
          `What has not left goes back in stock${wasPaid(props.order) ? '' : ', and is taken off the total'}.`,
        ]
      : [`order ${number}`, 'Cancel order', 'Its stock and discount uses are given back.'];
  return (
    <FormDialog
      {...dialog}
      isDestructive
      title={`Cancel ${what}?`}
      submitLabel={submitLabel}
      description={`${effect}${paymentState === 'PAID' ? ' It is paid, and the refund is a step of its own.' : ''}`}
      onSubmit={() => take((target) => target, `You have cancelled ${what}.`)}
    />
  );
}

export function OutsidePaymentDialog(props: StepProps): ReactNode {
  const { number, total } = props.order;
  const { dialog, take } = useOrderStep(props, RecordOrderPayment);
  const { typed, input } = useTextFields<'reference'>();
  return (
    <FormDialog
      {...dialog}
      title={`Record ${formatAmount(total)} as received?`}
      submitLabel="Record payment"
      description="For money that came by transfer, in cash or in another way outside the shop. An open online payment is cancelled."
      onSubmit={() => take((target) => ({ ...target, ...typed }), `Order ${number} is paid.`)}
    >
      {input('reference', 'Reference', { 'data-autofocus': true })}
    </FormDialog>
  );
}

export function ReturnDialog(props: StepProps): ReactNode {
  const { dialog, take } = useOrderStep(props, ReturnOrderItems);
  const { lines, inputs } = useQuantities(props.order, returnable, 'none');
  const [restock, setRestock] = useState(true);
  const { typed, input } = useTextFields<'reason'>();
  return (
    <FormDialog
      {...dialog}
      title="Take a return"
      description="Count what has come back. The refund is a step of its own."
      submitLabel="Record return"
      onSubmit={() => take((target) => ({ ...target, ...typed, lines, restock }), 'The return is recorded.')}
    >
      {inputs}
      <Checkbox
        label="Put these items back in stock"
        checked={restock}
        onChange={(event) => setRestock(event.currentTarget.checked)}
      />
      {input('reason', 'Reason')}
    </FormDialog>
  );
}
