import { z } from 'zod';
import { type ErrorCode, StoregraphError } from '../../../../shared/errors.js';
import { ResourceError } from '../../../../shared/resources/resource-error.js';

const causeCode = z.string().regex(/^\w{1,60}$/);

const causeShape = z.object({
  code: causeCode,
  field: z.string().optional(),
  message: z.string().optional(),
  minCartQuantity: z.number().optional(),
  maxCartQuantity: z.number().optional(),
  /** Present when an API Extension of the shop's refused the change. */
  errorByExtension: z.unknown().optional(),
  extensionId: z.unknown().optional(),
});

type Cause = z.infer<typeof causeShape>;

/** The API lists its causes under `errors`. The authorization server adds OAuth's `error`. */
const errorBody = z.object({
  error: causeCode.optional().catch(undefined),
  errors: z.array(causeShape).catch([]),
});

function causesIn({ body }: ResourceError): Cause[] {
  const { errors = [], error } = errorBody.safeParse(body?.data).data ?? {};
  return error === undefined ? errors : [...errors, { code: error }];
}

export const causesOf = (error: ResourceError): string[] => causesIn(error).map(({ code }) => code);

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

const WRONG_VALUE: ShopperError = ['BAD_USER_INPUT', 'The shop does not accept one of these values.'];
const TOO_LARGE: ShopperError = ['LIMIT_EXCEEDED', 'That is more than the shop can take at once.'];
const WRONG_COUNTRY: ShopperError = ['SHIPPING_UNAVAILABLE', 'The shop does not sell this in that country.'];

/** These are the shopper's only when they refuse a change that the shopper asked for. */
const REFUSED_CHANGES = new Map<string, ShopperError>([
  ['InvalidInput', WRONG_VALUE],
  ['InvalidField', WRONG_VALUE],
  ['RequiredField', ['BAD_USER_INPUT', 'A value that the shop needs is missing.']],
  ['DuplicateField', ['BAD_USER_INPUT', 'One of these values is already in use.']],
  ['InvalidOperation', ['BAD_USER_INPUT', 'The shop does not allow this change.']],
  ['LockedField', ['CONFLICT', 'This is being changed elsewhere. Try again.']],
  ['ReferencedResourceNotFound', ['NOT_FOUND', 'Something that this refers to is no longer there.']],
  ['MoneyOverflow', TOO_LARGE],
  ['ResourceSizeLimitExceeded', TOO_LARGE],
  ['CountryNotConfiguredInStore', WRONG_COUNTRY],
  ['MissingTaxRateForCountry', WRONG_COUNTRY],
  [
    'ShippingMethodDoesNotMatchCart',
    ['SHIPPING_UNAVAILABLE', 'The shipping method does not suit this cart.'],
  ],
  [
    'InvalidItemShippingDetails',
    ['SHIPPING_UNAVAILABLE', "The quantity differs from what the entry's addresses are to get."],
  ],
  ['PriceChanged', ['ORDER_CHANGED', 'A price has changed. Look over your cart.']],
]);

function refusedChange(cause: Cause): ShopperError | undefined {
  const { code, message, minCartQuantity, maxCartQuantity } = cause;
  if (code === 'LineItemQuantityAboveLimit') {
    return [
      'LIMIT_EXCEEDED',
      `A cart can hold ${maxCartQuantity ? `at most ${maxCartQuantity}` : 'fewer'} of that item.`,
    ];
  }
  if (code === 'LineItemQuantityBelowLimit') {
    return [
      'BAD_USER_INPUT',
      `A cart needs ${minCartQuantity ? `at least ${minCartQuantity}` : 'more'} of that item.`,
    ];
  }
  const known = REFUSED_CHANGES.get(code);
  // The shop wrote its extension's message for shoppers.
  return known && message && (cause.errorByExtension ?? cause.extensionId) ? [known[0], message] : known;
}

/** A backend error that has no translation for the shopper. */
export class BackendError extends StoregraphError {
  readonly status: number;

  constructor(status: number, cause: string | undefined) {
    super('UPSTREAM_FAILED', `commercetools answered with status ${status}${cause ? ` (${cause})` : ''}.`);
    this.status = status;
  }
}

/** A conflict that the backend reported. Unlike one of the connector's own, it may be gone at the next attempt. */
export class BackendConflict extends StoregraphError {}

interface FailedCall {
  readonly byShopper: boolean;
  readonly hasBody: boolean;
}

/**
 * Turns a failed call into an error for the caller. A 401 is passed on only when it refers to the shopper's
 * token.
 */
export function translateError(error: unknown, { byShopper, hasBody }: FailedCall): unknown {
  if (!(error instanceof ResourceError)) return error;
  if (error.status === 401 && byShopper) {
    return new StoregraphError(
      'UNAUTHENTICATED',
      'The backend no longer takes this token. Refresh it at /signin.',
    );
  }
  const meaningOf = (cause: Cause) =>
    SHOPPER_ERRORS.get(`${cause.code} ${cause.field}`) ??
    SHOPPER_ERRORS.get(cause.code) ??
    (byShopper && hasBody && error.status < 500 ? refusedChange(cause) : undefined);
  const causes = causesIn(error);
  const known = causes.map(meaningOf).find(Boolean);
  if (!known) return new BackendError(error.status, causes[0]?.code);
  return known[0] === 'CONFLICT' ? new BackendConflict(...known) : new StoregraphError(...known);
}

export const hasCode = (error: unknown, code: ErrorCode): boolean =>
  error instanceof StoregraphError && error.code === code;
