import { useState } from 'react';
import type { Operation } from '../../../operation';
import { useMutation } from '../../api/hooks';
import { isConflict } from '../../api/request';
import { notifyDone } from '../../ui/notify';
import type { Order } from '../order';

export interface StepProps {
  readonly order: Order;
  onClose(): void;
}

interface Target {
  readonly id: string;
  readonly expectedRevision: number;
}

interface OrderStep<Variables> {
  /** For a `FormDialog`. */
  readonly dialog: {
    state: { isPending: boolean; error: Error | null };
    cancelLabel: string;
    onClose(): void;
  };
  take(variables: (target: Target) => Variables, done: string): Promise<void>;
}

/**
 * A step is for the order as it was when its dialog opened, even if the page behind has been refreshed since.
 * Once the server has said what changed, it is for the order with that change, and not with a later one.
 */
export function useOrderStep<Variables>(
  { order, onClose }: StepProps,
  operation: Operation<unknown, Variables>,
): OrderStep<Variables> {
  const [seen, setSeen] = useState({ revision: order.revision, isRefused: false });
  if (seen.isRefused && seen.revision !== order.revision)
    setSeen({ revision: order.revision, isRefused: false });
  const mutation = useMutation(operation);
  return {
    dialog: { state: mutation, cancelLabel: 'Go back', onClose },
    async take(variables, done) {
      const target = { id: order.id, expectedRevision: seen.revision };
      await mutation.mutateAsync(variables(target), {
        onError: (error) => isConflict(error) && setSeen({ ...seen, isRefused: true }),
      });
      notifyDone(done);
      onClose();
    },
  };
}
