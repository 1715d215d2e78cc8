import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { isIPv6 } from 'node:net';
import { messageOf, StoregraphError, systemCodeOf } from '../shared/errors.js';
import { refusal } from '../shared/http/refusal.js';

export interface Listener {
  readonly url: string;
  /** Hands requests to `handler` from now on. */
  serve(handler: RequestListener): void;
  /** Takes no new connections, and lets the requests under way finish. */
  close(): Promise<void>;
}

const DRAIN_MS = 8000;

/** Longer than the 60 seconds for which common load balancers reuse a connection. */
const KEEP_ALIVE_MS = 72_000;

/** A large catalog takes a while to load. Meanwhile the process is alive, but not ready. */
const whileStarting: RequestListener = (request, response) => {
  const { status, body } =
    request.url?.split('?')[0] === '/healthz'
      ? { status: 200, body: { status: 'starting' } }
      : refusal(new StoregraphError('UNAVAILABLE', 'Storegraph is starting.'));
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
};

function cannotListen(host: string, port: number, cause: unknown): StoregraphError {
  const reasons: Record<string, string> = {
    EADDRINUSE: `Port ${port} is already in use on ${host}. Choose another with --port.`,
    EACCES: `Port ${port} needs more privileges. Choose another with --port.`,
  };
  const message =
    reasons[systemCodeOf(cause) ?? ''] ?? `Cannot listen on ${host}:${port}: ${messageOf(cause)}`;
  return new StoregraphError('CONFIGURATION_INVALID', message, { cause });
}

export async function listen(host: string, port: number): Promise<Listener> {
  let handle = whileStarting;
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (request, response) =>
    handle(request, response),
  );
  await once(server.listen(port, host), 'listening').catch((cause) => {
    throw cannotListen(host, port, cause);
  });

  const address = server.address();
  const reachable = ['0.0.0.0', '::'].includes(host) ? 'localhost' : host;
  return {
    url: `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${typeof address === 'object' ? address?.port : port}`,
    serve(handler) {
      handle = handler;
    },
    async close() {
      // A keep-alive connection only becomes idle once its last answer is out.
      const sweep = setInterval(() => server.closeIdleConnections(), 20);
      const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
      await new Promise((closed) => server.close(closed));
      clearInterval(sweep);
      clearTimeout(deadline);
    },
  };
}
