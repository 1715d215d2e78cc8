import { Button } from '@mantine/core';
import { Truck } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { hasEnded, type Order, refundablePayment, returnable, wasPaid } from './order';
import { CorrectionDialog } from './steps/correction-dialog';
import { CancelDialog, OutsidePaymentDialog, ReturnDialog } from './steps/order-dialogs';
import { ShipDialog } from './steps/parcel-dialogs';
import { RefundDialog } from './steps/refund-dialog';

const STEPS = {
  'Cancel order': {
    Dialog: CancelDialog,
    isAllowed: (order: Order) => order.status === 'PLACED' && order.parcels.length === 0,
  },
  'Cancel the rest': {
    Dialog: CancelDialog,
    isAllowed: (order: Order) => order.status === 'PLACED' && order.parcels.length > 0,
  },
  Refund: { Dialog: RefundDialog, isAllowed: (order: Order) => refundablePayment(order) !== undefined },
  'Take a return': {
    Dialog: ReturnDialog,
    isAllowed: (order: Order) => order.lines.some((line) => returnable(line) > 0),
  },
  Ship: {
    Dialog: ShipDialog,
    isAllowed: (order: Order) => order.status === 'PLACED' && order.paymentState !== 'REFUNDED',
  },
  'Record payment': {
    Dialog: OutsidePaymentDialog,
    isAllowed: (order: Order) => !hasEnded(order) && !wasPaid(order),
  },
  Correct: { Dialog: CorrectionDialog, isAllowed: (order: Order) => !order.erasedAt },
};

/** The button of a step that the order allows. Its dialog stays open if a colleague's change takes the button away. */
export function StepButton({
  order,
  step,
  size,
}: {
  order: Order;
  step: keyof typeof STEPS;
  size?: 'xs';
}): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const { Dialog, isAllowed } = STEPS[step];
  const look = step === 'Ship' ? { leftSection: <Truck size={16} /> } : { variant: 'default' };
  return (
    <>
      {isAllowed(order) && (
        <Button {...look} size={size} onClick={() => setAsking(true)}>
          {step}
        </Button>
      )}
      {isAsking && <Dialog order={order} onClose={() => setAsking(false)} />}
    </>
  );
}
