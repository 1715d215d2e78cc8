import { Button } from '@mantine/core';
import { Truck } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { CancelOrder, ShipOrder } from './generated/orders';
import type { Order } from './order';
import { TransitionDialog } from './transition-dialog';

export function OrderActions({ order }: { order: Order }): ReactNode {
  const [transition, setTransition] = useState<'ship' | 'track' | 'cancel'>();
  const { id, number, status } = order;
  const isPaid = order.paymentState === 'PAID';
  const onClose = () => setTransition(undefined);
  const tracking = { label: 'Tracking number', initial: order.trackingNumber };

  return (
    <>
      {status === 'PLACED' && (
        <>
          <Button variant="default" onClick={() => setTransition('cancel')}>
            Cancel order
          </Button>
          <Button leftSection={<Truck size={16} />} onClick={() => setTransition('ship')}>
            Ship
          </Button>
        </>
      )}
      {status === 'SHIPPED' && (
        <Button variant="default" onClick={() => setTransition('track')}>
          Edit tracking number
        </Button>
      )}
      {transition === 'ship' && (
        <TransitionDialog
          title={`Ship order ${number}?`}
          description={`${isPaid ? '' : 'This order is not paid. '}Once shipped, it cannot be cancelled.`}
          note={tracking}
          submitLabel="Ship"
          done={`Order ${number} is shipped.`}
          operation={ShipOrder}
          variables={(note) => ({ id, trackingNumber: note || undefined })}
          onClose={onClose}
        />
      )}
      {transition === 'track' && (
        <TransitionDialog
          title="Edit the tracking number"
          description="The shopper sees it with the order."
          note={tracking}
          submitLabel="Save"
          done="The tracking number is saved."
          operation={ShipOrder}
          variables={(trackingNumber) => ({ id, trackingNumber })}
          onClose={onClose}
        />
      )}
      {transition === 'cancel' && (
        <TransitionDialog
          isDestructive
          title={`Cancel order ${number}?`}
          description={`Its stock and discount uses are given back.${isPaid ? ' It is paid, and the refund is a step of its own.' : ''}`}
          submitLabel="Cancel order"
          done={`Order ${number} is cancelled.`}
          operation={CancelOrder}
          variables={() => ({ id })}
          onClose={onClose}
        />
      )}
    </>
  );
}
