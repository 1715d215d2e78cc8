import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Agent, createServer as createHttpServer, request as httpRequest } from 'node:http';
import { createServer } from 'node:https';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { issueCertificate } from '../support/certificates.js';
import { useProxy } from '../support/proxy.js';
import { newShop } from '../support/shop.js';
import { stubServer } from '../support/stub-server.js';

const asCommerce = (_, response) => response.writeHead(200, { 'storegraph-service': 'commerce' }).end('{}');

/** A gateway alone, whose commerce service is at `url`. */
async function gatewayTo(url, settings = {}, shop = newShop()) {
  shop.configure({ subgraphs: { commerce: { url, ...settings }, articles: false, extensions: false } });
  shop.url = await shop.startServer({ only: 'gateway' });
  return shop;
}

const sentTo = (service, path) => service.requests.filter(({ url }) => url === path);

describe('a REST request for a service in another process', () => {
  test("carries the subgraph's fixed headers, beside the shopper's own token", async () => {
    const service = await stubServer(asCommerce);
    const shop = await gatewayTo(service.url, { headers: { 'x-api-key': 'k1', authorization: 'Basic own' } });
    await shop.request('POST', '/signout', {}, { 'x-api-key': 'other', authorization: 'Bearer shopper' });
    expect(sentTo(service, '/signout')).toMatchObject([
      { headers: { 'x-api-key': 'k1', authorization: 'Bearer shopper' } },
    ]);
  });

  test("loses the client's hop-by-hop headers, but never the gateway's own", async () => {
    const service = await stubServer(asCommerce);
    const shop = await gatewayTo(service.url);
    const connection = 'x-hop, storegraph-scope, Storegraph-Sender, content-length';
    await shop.request('POST', '/signin', {}, { connection, 'x-hop': '1', 'proxy-authorization': 'Basic a' });
    const [{ headers, body }] = sentTo(service, '/signin');
    expect(Object.keys(headers).filter((name) => /^(x-hop|proxy-|storegraph-)/.test(name))).toEqual([
      'storegraph-scope',
      'storegraph-sender',
    ]);
    expect([headers['content-length'], body]).toEqual(['2', '{}']);
  });

  test('may expect 100 Continue and come in chunks, as a large upload by curl does', async () => {
    const service = await stubServer(asCommerce);
    const shop = await gatewayTo(service.url);
    const path = '/dataconnect/api/v1/accounts/1/catalogs/default/products';
    const headers = { expect: '100-continue', 'content-type': 'application/json-patch+json' };
    const upload = httpRequest(shop.url + path, { method: 'PUT', headers, agent: false });
    upload.once('continue', () => upload.write('[', () => upload.end(']')));
    const [response] = await once(upload, 'response');
    response.resume();
    expect([response.statusCode, sentTo(service, path)[0]?.body]).toEqual([200, '[]']);
  });

  test('is sent once, and its answer comes back as it is', async () => {
    const service = await stubServer(asCommerce);
    const shop = await gatewayTo(service.url);
    const path = '/api/v1/core?q=a%2Bb&fq=c&fq=d';
    const headers = { 'retry-after': '1', 'set-cookie': ['a=1', 'b=2'], 'content-encoding': 'gzip' };
    const body = gzipSync('Busy');
    service.handle = (request, response) =>
      request.url === path ? response.writeHead(503, headers).end(body) : asCommerce(request, response);
    expect(await shop.request('GET', path)).toMatchObject({ status: 503, headers, text: String(body) });
    expect(sentTo(service, path)).toHaveLength(1);
  });

  test("keeps the gateway's Vary beside the service's", async () => {
    const service = await stubServer((_, response) => asCommerce(_, response.setHeader('vary', 'accept')));
    const shop = newShop();
    shop.configure({ cors: { origins: ['https://shop.example'] } }, 'cors.yaml');
    await gatewayTo(service.url, {}, shop);
    expect((await shop.request('GET', '/api/v1/core?q=a')).headers.vary).toBe('Origin, accept');
  });

  test('that is refused before its body is read can still be sent to its end', async () => {
    const server = createHttpServer((request, response) =>
      request.url === '/signin' ? response.writeHead(401).end('No.') : asCommerce(request, response),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    const shop = await gatewayTo(`http://127.0.0.1:${server.address().port}`);
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());

    const upload = httpRequest(`${shop.url}/signin`, { method: 'POST', agent });
    upload.write('start');
    const [refusal] = await once(upload, 'response');
    expect([refusal.statusCode, refusal.headers.connection]).toEqual([401, 'keep-alive']);
    refusal.resume();
    upload.end(Buffer.alloc(2 ** 20));
    const next = httpRequest(`${shop.url}/healthz`, { agent }).end();
    expect((await once(next, 'response'))[0].statusCode).toBe(200);
  });

  test('is cancelled when its client leaves', async () => {
    const service = await stubServer(asCommerce);
    const shop = await gatewayTo(service.url);
    const request = httpRequest(`${shop.url}/signin`, { method: 'POST', agent: false });
    const cancelled = new Promise((resolve) => {
      service.handle = (seen, response) => {
        if (seen.url !== '/signin') return asCommerce(seen, response);
        response.once('close', () => resolve(response.writableEnded));
        request.destroy();
      };
    });
    request.on('error', () => {}).end();
    expect(await cancelled).toBe(false);
  });

  test('reaches a service that a load balancer did not know at first', async () => {
    const service = await stubServer((_, response) => response.writeHead(404).end());
    const shop = await gatewayTo(service.url);
    expect((await shop.request('GET', '/api/v1/core?q=mug')).status).toBe(404);
    service.handle = asCommerce;
    expect((await shop.request('GET', '/api/v1/core?q=mug')).status).toBe(200);
  });

  test('goes through the outbound proxy', async () => {
    const service = await stubServer(asCommerce);
    const asked = await useProxy();
    const url = service.url.replace('127.0.0.1', 'commerce.test');
    const shop = await gatewayTo(url);
    expect((await shop.request('POST', '/signin', { username: 'ada' })).status).toBe(200);
    expect(asked).toContainEqual({ method: 'POST', url: `${url}/signin`, authorization: undefined });
    expect(sentTo(service, '/signin')).toMatchObject([{ body: '{"username":"ada"}' }]);
  });

  test('is not sent to a server whose certificate is not trusted', async () => {
    const shop = newShop();
    const { cert, key } = issueCertificate(shop.folder, 'commerce.test');
    const server = createServer({ cert: readFileSync(cert), key: readFileSync(key) }, asCommerce);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    await gatewayTo(`https://127.0.0.1:${server.address().port}`, {}, shop);
    expect(await shop.request('POST', '/signin', { password: 'secret' })).toMatchObject({
      status: 502,
      json: { errors: [{ message: expect.stringContaining('DEPTH_ZERO_SELF_SIGNED_CERT') }] },
    });
  });
});
