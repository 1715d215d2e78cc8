import { ERROR_STATUS, type ErrorCode, internalError, StoregraphError } from '../errors.js';
import type { Log } from '../log.js';

export interface Refusal {
  readonly status: number;
  /** The GraphQL error shape, on every route: the storefront client reads it from /signin too. */
  readonly body: { errors: [{ message: string; extensions: { code: ErrorCode } }] };
}

/** Fastify marks a client error, such as malformed JSON, with a 4xx status. */
function isClientError(error: unknown): error is Error & { statusCode: number } {
  return error instanceof Error && 'statusCode' in error && Number(error.statusCode) < 500;
}

export function refusal({ code, message }: StoregraphError, status: number = ERROR_STATUS[code]): Refusal {
  return { status, body: { errors: [{ message, extensions: { code } }] } };
}

/** The answer to anything thrown in a route. What was not expected is logged, and not shown. */
export function refusalFor(error: unknown, log: Pick<Log, 'error'>): Refusal {
  if (error instanceof StoregraphError) return refusal(error);
  if (isClientError(error)) {
    const code = error.statusCode === ERROR_STATUS.LIMIT_EXCEEDED ? 'LIMIT_EXCEEDED' : 'BAD_REQUEST';
    return refusal(new StoregraphError(code, error.message), error.statusCode);
  }
  log.error({ err: error }, 'A request failed');
  return refusal(internalError());
}
