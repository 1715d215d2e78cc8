import type { Operation } from '../../operation';
import { adminKey, setAdminKey } from './admin-key';

/** An error from the server, with its message and code. */
class ApiError extends Error {
  readonly code: string | undefined;

  constructor(message: string, code?: string) {
    super(message);
    this.code = code;
  }
}

/** The server's state is not what the request took it for, as when a colleague has changed it. */
export const isConflict = (error: unknown): boolean => error instanceof ApiError && error.code === 'CONFLICT';

export const UNREACHABLE = 'The server does not answer. Check that it is running, then try again.';

interface GraphQLResponse<Result> {
  readonly data?: Result | null;
  readonly errors?: readonly { readonly message: string; readonly extensions?: { readonly code?: string } }[];
}

/** Every route returns errors in the shape of a GraphQL response. A rejected key is signed out. */
export function refusalOf(
  status: number,
  { errors = [] }: GraphQLResponse<unknown>,
  key: string | null,
): Error {
  if (status === 401 && key === adminKey()) setAdminKey(null);
  const [error] = errors;
  return new ApiError(
    error?.message ?? `The server answered with status ${status}.`,
    error?.extensions?.code,
  );
}

export async function request<Result, Variables>(
  { text }: Operation<Result, Variables>,
  variables: NoInfer<Variables>,
  key = adminKey(),
): Promise<Result> {
  const response = await fetch('/admin/graphql', {
    method: 'POST',
    headers: { authorization: `Bearer ${key}`, 'content-type': 'application/json' },
    body: JSON.stringify({ query: text, variables }),
  }).catch(() => Promise.reject(new ApiError(UNREACHABLE)));

  const answer: GraphQLResponse<Result> = await response.json().catch(() => ({}));
  if (answer.errors?.length || !answer.data) throw refusalOf(response.status, answer, key);
  return answer.data;
}
