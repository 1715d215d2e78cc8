import { once } from 'node:events';
import { createServer, request as httpRequest } from 'node:http';
import { connect } from 'node:net';
import { pipeline } from 'node:stream';
import { onTestFinished, vi } from 'vitest';

/**
 * A forward proxy for the current test, which the environment then names. Whatever host it is asked for, it goes to
 * that port on loopback, and it keeps what it was asked.
 */
export async function useProxy(credentials = '') {
  const asked = [];
  const note = ({ method, url, headers }) =>
    asked.push({ method, url, authorization: headers['proxy-authorization'] });
  const server = createServer((request, response) => {
    note(request);
    const { port, pathname, search } = new URL(request.url);
    const { method, headers } = request;
    const onward = httpRequest({
      host: '127.0.0.1',
      port,
      path: pathname + search,
      method,
      headers,
      agent: false,
    });
    onward.on('response', (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)));
    pipeline(request, onward, () => {});
  }).on('connect', (request, client) => {
    note(request);
    client.write('HTTP/1.1 200 Connection established\r\n\r\n');
    pipeline(client, connect(Number(request.url.split(':')[1]), '127.0.0.1'), client, () => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());

  const url = `http://${credentials}127.0.0.1:${server.address().port}`;
  for (const name of ['https_proxy', 'http_proxy']) vi.stubEnv(name, url);
  for (const name of ['no_proxy', 'NO_PROXY']) vi.stubEnv(name, '');
  return asked;
}
