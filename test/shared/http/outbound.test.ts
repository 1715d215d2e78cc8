import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createAgents } from '../../../shared/http/agents.js';
import { send } from '../../../shared/http/outbound.js';
import { proxyFor } from '../../../shared/http/proxy.js';
import { retryAfterOf } from '../../../shared/http/retry-after.js';
import { createLog } from '../../../shared/log.js';
import { stripeProvider } from '../../../subgraphs/commerce/payments/stripe/stripe-provider.js';
import { issueCertificate } from '../../support/certificates.js';
import { useProxy } from '../../support/proxy.js';
import { newShop } from '../../support/shop.js';
import { stubServer } from '../../support/stub-server.js';

const peer = 'The server';
const basic = (credentials) => `Basic ${Buffer.from(credentials).toString('base64')}`;

test.each([
  ['https://api.example.com', '', true],
  ['https://api.example.com', '*', false],
  ['https://api.example.com', 'other.test, Example.com', false],
  ['https://example.com', '.example.com', false],
  ['https://api.example.com.', '*.example.com', false],
  ['https://notexample.com', 'example.com', true],
  ['https://api.example.com', 'example.com:443', false],
  ['https://api.example.com:8443', 'example.com:443', true],
  ['https://192.0.2.9', '192.0.2.0/24', false],
  ['https://192.0.2.9', '192.0.2.1,2.9,192.0.2.0/99', true],
  ['https://[2001:db8::1]', '2001:db8::/32', false],
  ['https://[2001:db8::1]:8443', '[2001:DB8::1]:8443', false],
  ['https://127.0.0.1', '', false],
  ['https://[::1]', '', false],
  ['https://commerce:4999', '', false],
  ['http://api.example.com', '', false],
])('with HTTPS_PROXY, %s under NO_PROXY=%s is proxied: %s', (url, NO_PROXY, isProxied) => {
  const proxy = proxyFor(new URL(url), { HTTPS_PROXY: 'proxy.test:3128', NO_PROXY });
  expect(proxy).toBe(isProxied ? 'http://proxy.test:3128' : undefined);
});

test('a proxy of another kind is refused, and not gone around', async () => {
  const server = await stubServer((_, response) => response.end());
  await useProxy();
  vi.stubEnv('https_proxy', 'socks5://proxy.test');
  await expect(
    send({ peer, url: server.url.replace('http://127.0.0.1', 'https://erp.test') }),
  ).rejects.toThrow('HTTPS_PROXY is not an http:// or https:// URL.');
});

test('HTTPS goes through a tunnel, and the certificate behind it is checked', async () => {
  const { folder } = newShop();
  const ca = issueCertificate(folder, 'ca');
  const { cert, key } = issueCertificate(folder, 'erp.test', ca);
  const server = createServer({ cert: readFileSync(cert), key: readFileSync(key) }, (request, response) =>
    response.end(Object.keys(request.headers).join()),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const asked = await useProxy('ada:p%40ss@');
  const address = `erp.test:${server.address().port}`;

  const request = { peer, url: `https://${address}/`, agents: createAgents({ ca: readFileSync(ca.cert) }) };
  expect(String((await send(request)).body)).not.toContain('proxy');
  expect(asked).toEqual([{ method: 'CONNECT', url: address, authorization: basic('ada:p@ss') }]);
  await expect(send({ peer, url: request.url })).rejects.toMatchObject({
    message: 'The server could not be reached (UNABLE_TO_VERIFY_LEAF_SIGNATURE).',
    cause: { code: 'UNABLE_TO_VERIFY_LEAF_SIGNATURE' },
  });
});

test("plain HTTP and Stripe's calls go through the proxy too", async () => {
  const server = await stubServer((_, response) => response.end('{ "id": "pi_1", "status": "canceled" }'));
  const asked = await useProxy();
  const apiUrl = server.url.replace('127.0.0.1', 'stripe.test');
  await send({ peer, url: `${apiUrl}/a?b=c`, method: 'POST', body: 'text' });
  const stripe = stripeProvider({ apiUrl, secretKey: 'sk_test_1' }, 60_000, createLog('silent'));
  const update = await stripe.lookUp({ payment: { reference: 'pi_1' } });

  expect(asked.map(({ url }) => url)).toEqual([`${apiUrl}/a?b=c`, `${apiUrl}/v1/payment_intents/pi_1`]);
  expect(update.state).toBe('FAILED');
  expect(server.requests[0].body).toBe('text');
});

test('a user and password in a URL are sent as Basic authentication', async () => {
  const server = await stubServer((_, response) => response.end());
  await send({ peer, url: `${server.url.replace('//', '//shop:d%C3%B6%2Fr%@')}/a@b` });
  await send({ peer, url: `${server.url}/a@b` });
  expect(server.requests.map(({ url, headers }) => [url, headers.authorization])).toEqual([
    ['/a@b', basic('shop:dö/r%')],
    ['/a@b', undefined],
  ]);
});

test.each([
  ['120', 120_000],
  ['Sun, 06 Nov 1994 08:49:37 GMT', 37_000],
  ['Sunday, 06-Nov-94 08:49:37 GMT', 37_000],
  ['Sun Nov  6 08:49:37 1994', 37_000],
  ['Sat, 05 Nov 1994 08:49:37 GMT', 0],
  ['soon', 0],
])('Retry-After: %s asks for %d ms, in any time zone', (value, ms) => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  vi.spyOn(Date, 'now').mockReturnValue(Date.UTC(1994, 10, 6, 8, 49));
  expect(retryAfterOf({ headers: { 'retry-after': [value] } })).toBe(ms);
});
