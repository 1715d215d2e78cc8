import { Button, Group } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { FailPayment, type PaymentFragment, RefundPayment, SettlePayment } from './generated/orders';
import { formatAmount } from './order';
import { TransitionDialog } from './transition-dialog';

export function PaymentActions({ payment }: { payment: PaymentFragment }): ReactNode {
  const [transition, setTransition] = useState<'Settle' | 'Fail' | 'Refund'>();
  const { id, state, provider } = payment;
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
      {state === 'SETTLED' && button('Refund')}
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
          note={{ label: 'Message for the shopper' }}
          submitLabel="Mark as failed"
          done="The payment is marked as failed."
          operation={FailPayment}
          variables={(message) => ({ id, message: message || undefined })}
          onClose={onClose}
        />
      )}
      {transition === 'Refund' && (
        <TransitionDialog
          isDestructive
          title={`Refund ${formatAmount(payment.refundable)}?`}
          description={`${provider === 'manual' ? 'This records that you have returned this amount. It moves no money.' : `The provider ${provider} returns this amount.`} A refund does not cancel an order.`}
          submitLabel="Refund"
          done="The payment is refunded."
          operation={RefundPayment}
          variables={() => ({ id })}
          onClose={onClose}
        />
      )}
    </Group>
  );
}
