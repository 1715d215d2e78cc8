import { z } from 'zod';
import { defineSection, duration, urlWithoutCredentials } from '../config/section.js';
import type { GraphServer } from './http-executor.js';

const SET_BY_THE_CALL =
  /^(accept|connection|content-(length|type|encoding)|transfer-encoding|storegraph-scope)$/i;

/** No message quotes a value, which is most often a secret. */
const fixedHeaders = z
  .record(
    z
      .string()
      .regex(/^[\w!#$%&'*+.^`|~-]+$/, 'Expected a header name, such as x-api-key')
      .refine((name) => !SET_BY_THE_CALL.test(name), 'Storegraph sets this header itself'),
    z.string().regex(/^[\t -~]*$/, 'Expected printable ASCII on one line'),
  )
  .transform((headers) =>
    Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value])),
  );

/** What a remote subgraph and a remote extension have in common. */
export const remoteGraph = z.strictObject({
  url: urlWithoutCredentials('Give credentials under headers instead'),
  headers: fixedHeaders.prefault({}).describe('Sent with every call, such as its own API key.'),
  timeout: duration.prefault('10s').describe('How long one call may take, its retry included.'),
  circuitBreaker: z
    .strictObject({
      failures: z.int().min(1).optional().describe('How many failed calls in a row open it. By default 5.'),
      openFor: duration.optional().describe('How long calls then fail at once. By default 5s.'),
    })
    .optional(),
  failuresBeforeRest: z.int().min(1).optional().describe('An alias of circuitBreaker.failures.'),
  rest: duration.optional().describe('An alias of circuitBreaker.openFor.'),
});

export function graphServer(peer: string, settings: z.infer<typeof remoteGraph>): GraphServer {
  const { url, headers, timeout: timeoutMs, circuitBreaker, failuresBeforeRest, rest } = settings;
  const { failures = failuresBeforeRest ?? 5, openFor = rest ?? 5000 } = circuitBreaker ?? {};
  return { peer, url, headers, timeoutMs, circuitBreaker: { failures, openFor } };
}

export const pollingSettings = defineSection(
  'schemaPolling',
  z
    .strictObject({
      every: duration.prefault('10s').describe('The pause between two polls of a remote schema.'),
      untilReached: duration.prefault('5s').describe('The same, for a service that has not answered yet.'),
    })
    .prefault({}),
);
