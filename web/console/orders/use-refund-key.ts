import { useState } from 'react';
import { newIdempotencyKey } from '../../idempotency-key';
import { isConflict } from '../api/request';

/**
 * A refund's idempotency key, and a `catch` handler for its request, which rethrows. After a lost answer the same key makes the
 * retry safe. After a refusal it would only fetch that refusal again, so it is replaced.
 */
export function useRefundKey(): [key: string, onFailure: (error: unknown) => never] {
  const [key, setKey] = useState(newIdempotencyKey);
  return [
    key,
    (error) => {
      if (isConflict(error)) setKey(newIdempotencyKey());
      throw error;
    },
  ];
}
