import { context, propagation } from '@opentelemetry/api';
import { CircuitBreaker, type CircuitBreakerSettings } from '../async/circuit-breaker.js';
import { withRetries } from '../async/retry.js';
import type { Sender } from '../auth/caller.js';
import type { Keystore } from '../auth/keystore.js';
import { SCOPE_HEADER, signScope } from '../auth/signed-scope.js';
import { StoregraphError } from '../errors.js';
import { send, wasTooLarge } from '../http/outbound.js';
import type { Executor, GraphResult } from './executor.js';
import { errorResult, resultOf } from './http-answer.js';

export interface GraphServer {
  /** How messages name the server. */
  readonly peer: string;
  readonly url: string;
  /** Sent with every call, in place of a client's header of the same name. */
  readonly headers: Readonly<Record<string, string>>;
  /** For a call and its retry together. */
  readonly timeoutMs: number;
  readonly circuitBreaker: CircuitBreakerSettings;
}

const isTransient = (error: unknown): boolean =>
  !(error instanceof StoregraphError && error.code === 'UPSTREAM_TIMEOUT');

/** The size of an answer depends on what the caller asked for, so it says nothing about the server's health. */
function tooLargeResult(error: unknown): GraphResult {
  if (error instanceof StoregraphError && wasTooLarge(error)) return errorResult(error.code, error.message);
  throw error;
}

/** Runs operations on a GraphQL server, passing on the sender's headers, the signed scope and the trace. */
export function httpExecutor(server: GraphServer, keystore: Keystore): Executor<Sender> {
  const { peer, url } = server;
  const breaker = new CircuitBreaker(peer, server.circuitBreaker);

  return ({ query, variables, operationName }, { headers: forwarded, scope, signal }) => {
    const headers = {
      ...forwarded,
      ...server.headers,
      [SCOPE_HEADER]: signScope(scope, keystore),
      'content-type': 'application/json',
      accept: 'application/json',
    };
    propagation.inject(context.active(), headers);
    const body = JSON.stringify({ query, variables, operationName });

    // The operations that we send are printed by a library, and so start with their kind.
    const isQuery = /^(query\b|\{)/.test(query);
    const retries = isQuery ? 1 : 0;
    const deadline = performance.now() + server.timeoutMs;
    function attempt(): Promise<GraphResult> {
      const timeoutMs = Math.max(1, Math.ceil(deadline - performance.now()));
      return send({ peer, url, method: 'POST', headers, body, timeoutMs, signal }).then(
        (answer) => resultOf(answer, peer, { isQuery, forwarded: Object.keys(forwarded) }),
        tooLargeResult,
      );
    }
    return breaker.call(
      () => withRetries({ retries, deadline, backoffMs: 0, signal, isTransient }, attempt),
      signal,
    );
  };
}
