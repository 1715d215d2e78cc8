import { Checkbox, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useQuery } from '../../api/hooks';
import { FormDialog } from '../../ui/form-dialog';
import { formatMoney } from '../../ui/format';
import { Failure } from '../../ui/states';
import { RefundOrder, RefundQuote } from '../generated/orders';
import { describeRefund, formatAmount, hasEnded, refundablePayment } from '../order';
import { useRefundKey } from '../use-refund-key';
import { type StepProps, useOrderStep } from './use-order-step';
import { useQuantities } from './use-quantities';
import { useTextFields } from './use-text-fields';

export function RefundDialog(props: StepProps): ReactNode {
  const { order } = props;
  const { dialog, take } = useOrderStep(props, RefundOrder);
  const isOver = hasEnded(order);
  const { lines, inputs } = useQuantities(
    order,
    (line) => (isOver ? 0 : line.quantity - line.progress.refunded),
    'none',
  );
  const [shipping, setShipping] = useState(false);
  const [restock, setRestock] = useState(true);
  const [idempotencyKey, onFailure] = useRefundKey();
  const { typed, input } = useTextFields<'reason'>();

  const payment = refundablePayment(order);
  const left = payment?.refundable.amount ?? 0;
  const hasChoice = lines.length > 0 || shipping;
  const quote = useQuery(
    RefundQuote,
    { id: order.id, lines, shipping },
    { enabled: hasChoice && !dialog.state.isPending },
  );
  const quoted = quote.data && Math.min(quote.data.refundQuote.amount, left);
  const suggested = hasChoice ? quoted : isOver ? left : undefined;
  // A typed amount holds for the choice that it was typed for.
  const choice = JSON.stringify([lines, shipping]);
  const [own, setOwn] = useState<{ choice: string; text: string }>();
  const amount = own?.choice === choice ? own.text : String(suggested ?? '');

  async function submit(): Promise<void> {
    const refund = { lines, shipping, restock, idempotencyKey, amount: Number(amount), ...typed };
    // Not "refunded": the processor may leave it pending, which the payment then shows.
    const done = `A refund of ${formatMoney(refund.amount, order.total.currency)} is recorded.`;
    await take((target) => ({ ...target, ...refund }), done).catch(onFailure);
  }

  return (
    <FormDialog
      {...dialog}
      isDestructive
      title={`Refund order ${order.number}`}
      description={payment && describeRefund(payment)}
      submitLabel="Refund"
      onSubmit={submit}
    >
      {!isOver && inputs}
      {!isOver && order.shipping && order.shipping.price.amount > 0 && !order.shipping.refunded && (
        <Checkbox
          label={`Refund the shipping (${formatAmount(order.shipping.price)})`}
          checked={shipping}
          onChange={(event) => setShipping(event.currentTarget.checked)}
        />
      )}
      {lines.length > 0 && (
        <>
          <Checkbox
            label="Put these items back in stock"
            checked={restock}
            onChange={(event) => setRestock(event.currentTarget.checked)}
          />
          <Text size="xs" c="dimmed">
            Items that have not left are taken off the order. Those of a recorded return are not restocked
            again.
          </Text>
        </>
      )}
      <TextInput
        required
        type="number"
        step="any"
        min={0}
        max={left}
        label={`Amount in ${order.total.currency}`}
        description={`Up to ${formatMoney(left, order.total.currency)}. Items count after discounts, with their tax.`}
        value={amount}
        onChange={(event) => setOwn({ choice, text: event.currentTarget.value })}
      />
      {input('reason', 'Reason', { description: 'The shopper does not see it.' })}
      <Failure error={dialog.state.isPending ? null : quote.error} />
    </FormDialog>
  );
}
