import { context, propagation } from '@opentelemetry/api';
import { StoregraphError } from '../errors.js';
import { send, wasTooLarge } from '../http/outbound.js';
import { SCOPE_HEADER, sealScope } from '../scope/sealed-scope.js';
import type { Keystore } from '../tokens/keystore.js';
import type { Executor, GraphResult, Sender } from './executor.js';
import { errorResult, resultOf } from './http-answer.js';
import { type Patience, patiently } from './patience.js';

export interface GraphServer extends Patience {
  readonly url: string;
}

/** The size of an answer depends on what the caller asked for, so it says nothing about the server's health. */
function tooLargeResult(error: unknown): GraphResult {
  if (error instanceof StoregraphError && wasTooLarge(error)) return errorResult(error.code, error.message);
  throw error;
}

/** Runs operations on a GraphQL server, passing on the sender's headers, the sealed scope and the trace. */
export function httpExecutor(server: GraphServer, keystore: Keystore): Executor<Sender> {
  const { peer, url } = server;
  const call = patiently(server);

  return ({ query, variables, operationName }, { headers: forwarded, scope, signal }) => {
    const headers = {
      ...forwarded,
      [SCOPE_HEADER]: sealScope(scope, keystore),
      'content-type': 'application/json',
      accept: 'application/json',
    };
    propagation.inject(context.active(), headers);
    const body = JSON.stringify({ query, variables, operationName });

    // The operations that we send are printed by a library, and so start with their kind.
    const repeatable = /^(query\b|\{)/.test(query);
    return call({ repeatable, signal }, (timeoutMs) =>
      send({ peer, url, method: 'POST', headers, body, timeoutMs, signal }).then(
        (answer) => resultOf(answer, peer),
        tooLargeResult,
      ),
    );
  };
}
