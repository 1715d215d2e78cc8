import { z } from 'zod';
import { type ErrorCode, StoregraphError } from '../../../../shared/errors.js';
import { ResourceError } from '../../../../shared/resources/resource-error.js';

const causeCode = z.string().regex(/^\w{1,60}$/);

/** The API lists its causes under `errors`. The authorization server adds OAuth's `error`. */
const errorBody = z.object({
  error: causeCode.optional().catch(undefined),
  errors: z.array(z.object({ code: causeCode, field: z.string().optional() })).catch([]),
});

type ShopperError = readonly [ErrorCode, string];

const WRONG_CREDENTIALS: ShopperError = ['INVALID_CREDENTIALS', 'The email address or password is wrong.'];

/** The backend's own messages quote ids and other shoppers' values, so each cause gets a sentence of ours. */
const SHOPPER_ERRORS = new Map<string, ShopperError>([
  ['invalid_customer_account_credentials', WRONG_CREDENTIALS],
  ['InvalidCredentials', WRONG_CREDENTIALS],
  ['InvalidCurrentPassword', ['INVALID_CREDENTIALS', 'The current password is wrong.']],
  ['DuplicateField email', ['EMAIL_IN_USE', 'There is already an account with this email address.']],
  ['ConcurrentModification', ['CONFLICT', 'This was changed elsewhere at the same time. Try again.']],
  ['DiscountCodeNonApplicable', ['DISCOUNT_INVALID', 'That discount code cannot be used.']],
  ['MatchingPriceNotFound', ['ITEM_UNAVAILABLE', 'That item has no price here.']],
  ['OutOfStock', ['OUT_OF_STOCK', 'There are not enough of that item in stock.']],
  ['MaxResourceLimitExceeded', ['LIMIT_EXCEEDED', 'The shop cannot hold any more of these.']],
  ['ResourceNotFound', ['NOT_FOUND', 'That is no longer there.']],
]);

/** A backend error that has no translation for the shopper. */
export class BackendError extends StoregraphError {
  readonly status: number;

  constructor(status: number, cause: string | undefined) {
    super('UPSTREAM_FAILED', `commercetools answered with status ${status}${cause ? ` (${cause})` : ''}.`);
    this.status = status;
  }
}

/**
 * Turns a failed call into an error for the caller. A 401 is passed on only when it refers to the shopper's
 * token.
 */
export function translateError(error: unknown, hadShopperToken: boolean): unknown {
  if (!(error instanceof ResourceError)) return error;
  if (error.status === 401 && hadShopperToken) {
    return new StoregraphError(
      'UNAUTHENTICATED',
      'The backend no longer takes this token. Refresh it at /signin.',
    );
  }
  const body = errorBody.safeParse(error.body?.data).data;
  const [first] = body?.errors ?? [];
  const cause = first?.code ?? body?.error;
  const known = SHOPPER_ERRORS.get(`${cause} ${first?.field}`) ?? SHOPPER_ERRORS.get(cause ?? '');
  return known ? new StoregraphError(...known) : new BackendError(error.status, cause);
}

export const hasCode = (error: unknown, code: ErrorCode): boolean =>
  error instanceof StoregraphError && error.code === code;
