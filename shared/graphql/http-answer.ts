import { z } from 'zod';
import { validator } from '../database/data-version.js';
import { type ErrorCode, StoregraphError } from '../errors.js';
import type { OutboundResponse } from '../http/outbound.js';
import type { GraphResult } from './executor.js';

const graphError = z.object({
  message: z.string(),
  path: z
    .array(z.union([z.string(), z.number()]))
    .optional()
    .catch(undefined),
  // Anything else in there may be a stack trace or a backend's address.
  extensions: z.object({ code: z.string().optional() }).optional().catch(undefined),
});

type GraphError = z.infer<typeof graphError>;

/** Stands in for a malformed entry of `errors`, which must not cost the data beside it. */
const UNREADABLE: GraphError = {
  message: 'A service reported an error that could not be read.',
  extensions: { code: 'UPSTREAM_FAILED' },
};

const graphAnswer = z
  .object({
    data: z.record(z.string(), z.unknown()).nullish(),
    errors: z
      .array(graphError.catch(() => UNREADABLE))
      .nullish()
      .catch(() => [UNREADABLE]),
    subgraphMeta: z
      .object({ validator, observations: z.array(z.unknown()), problems: z.array(z.string()) })
      .partial()
      .optional()
      .catch(undefined),
  })
  .refine(({ data, errors }) => data || errors?.some((error) => error !== UNREADABLE));

/** Unlike `Buffer.toString`, this drops a byte order mark. */
const utf8 = new TextDecoder();

function parseAnswer(body: Buffer): z.infer<typeof graphAnswer> | undefined {
  try {
    return graphAnswer.parse(JSON.parse(utf8.decode(body)));
  } catch {
    return undefined;
  }
}

const REFUSAL_CODES = new Map<number, ErrorCode>([
  [400, 'BAD_REQUEST'],
  [401, 'UNAUTHENTICATED'],
  [403, 'FORBIDDEN'],
  [409, 'CONFLICT'],
  [413, 'LIMIT_EXCEEDED'],
  [422, 'BAD_USER_INPUT'],
  [429, 'RATE_LIMITED'],
  [431, 'LIMIT_EXCEEDED'],
]);

/** A redirect counts, since that is how some servers send a caller to sign in. 408 is a lost request. */
const isRefusal = (status: number): boolean => status >= 300 && status < 500 && status !== 408;

/** Apollo Server answers with status 500 when its `context` function turns a caller away. */
const blamesCaller = ({ extensions }: GraphError): boolean =>
  [...REFUSAL_CODES.values()].some((code) => code === extensions?.code);

export const errorResult = (code: ErrorCode, message: string): GraphResult => ({
  errors: [{ message, extensions: { code } }],
});

/** How long a `cache-control` header lets a shared cache keep an answer that it calls public. */
function publicLifetimeMs(header = ''): number | undefined {
  if (!/\bpublic\b/i.test(header) || /\b(private|no-store|no-cache)\b/i.test(header)) return undefined;
  const [, seconds] = /\bs-maxage=(\d+)/i.exec(header) ?? /\bmax-age=(\d+)/i.exec(header) ?? [];
  return Number(seconds) * 1000 || undefined;
}

/** What decides, beside its own headers, whether an answer may be given to other callers. */
export interface Asked {
  readonly isQuery: boolean;
  /** The names of the client's headers that were passed on. */
  readonly forwarded: readonly string[];
}

/** Of the client's headers, the gateway's cache key has only `connector`. */
function isShareable(
  { vary = [], ...headers }: OutboundResponse['headers'],
  { isQuery, forwarded }: Asked,
): boolean {
  const varied: string[] =
    vary
      .join()
      .toLowerCase()
      .match(/[^\s,]+/g) ?? [];
  const isPersonal = (name: string) => name === '*' || (name !== 'connector' && forwarded.includes(name));
  return isQuery && !headers['set-cookie'] && !varied.some(isPersonal);
}

/**
 * Reads a GraphQL server's answer. It throws only when the server itself has failed. Whatever one caller can
 * provoke comes back as a result with errors, and so is neither retried nor counted by the circuit breaker.
 */
export function resultOf(
  { status, headers, body }: OutboundResponse,
  peer: string,
  asked: Asked,
): GraphResult {
  const answer = parseAnswer(body);
  const code = REFUSAL_CODES.get(status);
  if (!answer && isRefusal(status)) {
    return errorResult(code ?? 'UPSTREAM_FAILED', `${peer} refused the request (status ${status}).`);
  }

  // The message of a server that fails as a whole may hold a stack trace or an address.
  if (!answer || (status >= 500 && !answer.data && !answer.errors?.every(blamesCaller))) {
    const message = `${peer} gave no GraphQL answer (status ${status}).`;
    // Some servers give status 500 to any operation in which a non-null root field failed.
    if (status === 500 && answer?.errors?.every(({ path }) => path)) {
      return errorResult('UPSTREAM_FAILED', message);
    }
    throw new StoregraphError('UPSTREAM_FAILED', message, { cause: answer?.errors?.[0]?.message });
  }

  const errors = answer.errors?.map((error) =>
    code && !error.extensions?.code ? { ...error, extensions: { code } } : error,
  );
  const maxAgeMs = isShareable(headers, asked)
    ? publicLifetimeMs(headers['cache-control']?.join())
    : undefined;
  return {
    data: answer.data,
    errors: errors?.length ? errors : undefined,
    cookies: headers['set-cookie'],
    subgraphMeta: { ...answer.subgraphMeta, maxAgeMs },
  };
}
