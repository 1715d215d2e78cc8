import type { FastifyRequest } from 'fastify';
import { StoregraphError } from '../../shared/errors.js';

/** Apollo would refuse these too, but in words that suggest a setting to change or a query that is missing. */
export function refuseUnsupportedTransport({ body, headers }: FastifyRequest): void {
  if (Array.isArray(body)) {
    throw new StoregraphError('BAD_REQUEST', 'Batching is not offered. Send one operation in each request.');
  }
  if (headers.upgrade?.toLowerCase() === 'websocket') {
    throw new StoregraphError(
      'BAD_REQUEST',
      'Subscriptions and WebSockets are not offered. Use GET or POST.',
    );
  }
}
