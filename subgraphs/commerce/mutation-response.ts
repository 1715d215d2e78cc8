import { ERROR_STATUS, type ErrorCode, StoregraphError } from '../../shared/errors.js';

/** The fields of the interface `MutationResponse`. */
export interface MutationResponse {
  readonly code: 'OK' | ErrorCode;
  readonly success: boolean;
  readonly message: string;
}

/** The storefront client renews its token only when it meets these among the GraphQL errors. */
const TOKEN_CODES: readonly ErrorCode[] = ['UNAUTHENTICATED', 'TOKEN_INVALID'];

function isUserError(error: unknown): error is StoregraphError {
  return (
    error instanceof StoregraphError && ERROR_STATUS[error.code] < 500 && !TOKEN_CODES.includes(error.code)
  );
}

/**
 * Answers a mutation: `respond('The address was added.', async () => ({ address }))`. A `StoregraphError` that
 * the shopper can act on becomes `success: false`. Throwing it inside `database.write` undoes the transaction.
 */
export async function respond<Result extends object>(
  message: string,
  work: () => Promise<Result>,
): Promise<MutationResponse | (MutationResponse & Result)> {
  try {
    return { code: 'OK', success: true, message, ...(await work()) };
  } catch (error) {
    if (!isUserError(error)) throw error;
    return { code: error.code, success: false, message: error.message };
  }
}
