import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import compress from '@fastify/compress';
import fastify, {
  type FastifyBaseLogger,
  type FastifyInstance,
  type FastifyRequest,
  type FastifyServerOptions,
  LogController,
} from 'fastify';
import { quote, StoregraphError, systemCodeOf } from '../errors.js';
import { refusalFor } from './refusal.js';

/** Fastify's own message does not say what the limit is. */
function explained(error: unknown, { routeOptions }: FastifyRequest): unknown {
  if (systemCodeOf(error) !== 'FST_ERR_CTP_BODY_TOO_LARGE') return error;
  return new StoregraphError(
    'LIMIT_EXCEEDED',
    `The body is past its limit of ${routeOptions.bodyLimit} bytes.`,
  );
}

/** Compresses the answers of the routes added from here on. Requests are left as they came. */
export async function compressAnswers(app: FastifyInstance): Promise<void> {
  await app.register(compress, { encodings: ['gzip', 'br'], globalDecompression: false });
}

/** A Fastify instance with Storegraph's error body, router options and request ids. */
export function createHttpApp(log: FastifyBaseLogger, options: FastifyServerOptions = {}): FastifyInstance {
  const app = fastify({
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true }),
    // The storefront client appends /graphql to its base URL as it is, trailing slash and all.
    routerOptions: { ignoreDuplicateSlashes: true, ignoreTrailingSlash: true },
    genReqId: requestIdOf,
    ...options,
  });

  app.setErrorHandler((error, request, reply) => {
    const { status, body } = refusalFor(explained(error, request), request.log);
    return reply.code(status).send(body);
  });
  app.setNotFoundHandler(({ method, url }) => {
    throw new StoregraphError('NOT_FOUND', `There is no route ${method} ${quote(url.split('?')[0] ?? '')}.`);
  });

  // A sign-out has no body, yet many clients send it with a JSON content type.
  const parseJson = app.getDefaultJsonParser('ignore', 'ignore');
  app.addContentTypeParser<string>('application/json', { parseAs: 'string' }, (request, body, done) =>
    body === '' ? done(null, undefined) : parseJson(request, body, done),
  );
  return app;
}

export const REQUEST_ID_HEADER = 'x-request-id';

/** Keeps the id that a proxy or the gateway gave, provided that it is plain enough to log and send on. */
export function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers[REQUEST_ID_HEADER];
  return typeof given === 'string' && /^[\w.:=-]{1,128}$/.test(given) ? given : randomUUID();
}
