import { useState } from 'react';
import type { Operation } from '../../../operation';
import { useMutation } from '../../api/hooks';
import { ApiError } from '../../api/request';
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

export const isConflict = (error: unknown): boolean => error instanceof ApiError && error.code === 'CONFLICT';

/**
 * A step is for the order as it was when its dialog opened, even if the page behind has been refreshed since.
 * Once the server has said what changed, it is for the order as it is now.
 */
export function useOrderStep<Variables>(
  { order, onClose }: StepProps,
  operation: Operation<unknown, Variables>,
): OrderStep<Variables> {
  const [seen, setSeen] = useState<number | undefined>(order.revision);
  const mutation = useMutation(operation);
  return {
    dialog: { state: mutation, cancelLabel: 'Go back', onClose },
    async take(variables, done) {
      const target = { id: order.id, expectedRevision: seen ?? order.revision };
      await mutation.mutateAsync(variables(target), {
        onError: (error) => isConflict(error) && setSeen(undefined),
      });
      notifyDone(done);
      onClose();
    },
  };
}
