import { Button, Group } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import {
  DismissAttention,
  FailPayment,
  type PaymentFragment,
  RefundPayment,
  SettlePayment,
} from './generated/orders';
import { describeRefund, formatAmount } from './order';
import { TransitionDialog } from './transition-dialog';
import { useRefundKey } from './use-refund-key';

/** It asks for the amount that it shows, so the server refuses it if a colleague has refunded meanwhile. */
function RefundPaymentDialog({ payment, onClose }: { payment: PaymentFragment; onClose(): void }): ReactNode {
  const [left] = useState(payment.refundable);
  const [idempotencyKey, onFailure] = useRefundKey();
  return (
    <TransitionDialog
      isDestructive
      title={`Refund ${formatAmount(left)}?`}
      description={`${describeRefund(payment)} Its order's items stay as they are.`}
      noteLabel="Reason"
      submitLabel="Refund"
      done="The refund is recorded."
      operation={RefundPayment}
      variables={(reason) => ({ id: payment.id, amount: left.amount, idempotencyKey, reason })}
      onFailure={onFailure}
      onClose={onClose}
    />
  );
}

export function PaymentActions({
  payment,
  isRefundOffered = true,
}: {
  payment: PaymentFragment;
  isRefundOffered?: boolean;
}): ReactNode {
  const [transition, setTransition] = useState<'Settle' | 'Fail' | 'Refund' | 'Dismiss'>();
  const { id, state } = payment;
  const amount = formatAmount(payment.amount);
  const onClose = () => setTransition(undefined);
  const button = (name: typeof transition) => (
    <Button variant={name === 'Settle' ? 'light' : 'default'} size="xs" onClick={() => setTransition(name)}>
      {name}
    </Button>
  );

  return (
    <Group gap="xs" justify="end">
      {state === 'PENDING' && button('Settle')}
      {state === 'PENDING' && button('Fail')}
      {isRefundOffered && payment.refundable.amount > 0 && button('Refund')}
      {payment.attention.length > 0 && button('Dismiss')}
      {transition === 'Settle' && (
        <TransitionDialog
          title={`Settle ${amount}?`}
          description="This records that the money has arrived. It moves none."
          submitLabel="Settle"
          done="The payment is settled."
          operation={SettlePayment}
          variables={() => ({ id })}
          onClose={onClose}
        />
      )}
      {transition === 'Fail' && (
        <TransitionDialog
          isDestructive
          title={`Mark ${amount} as failed?`}
          description="This records that the money will not arrive. The shopper may pay again."
          noteLabel="Message for the shopper"
          submitLabel="Mark as failed"
          done="The payment is marked as failed."
          operation={FailPayment}
          variables={(message) => ({ id, message: message || undefined })}
          onClose={onClose}
        />
      )}
      {transition === 'Refund' && <RefundPaymentDialog payment={payment} onClose={onClose} />}
      {transition === 'Dismiss' && (
        <TransitionDialog
          title="Dismiss the warning?"
          description="It moves no money. A new reason flags the payment again."
          submitLabel="Dismiss"
          done="The warning is dismissed."
          operation={DismissAttention}
          variables={() => ({ id })}
          onClose={onClose}
        />
      )}
    </Group>
  );
}
