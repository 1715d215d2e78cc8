import fastify from 'fastify';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ChunkedBody, encode } from '../../../gateway/http/chunked-body.js';

const texts = ['é'.repeat(3000), ',', '日本'.repeat(40_000), '\n'];
const bodyOf = (parts) => new ChunkedBody(parts.map(encode));
const app = fastify();
const finished = [];
let url = '';

beforeAll(async () => {
  app.addHook('onResponse', async (request) => void finished.push(request.method));
  app.get('/', async (_, reply) =>
    bodyOf(texts).send(reply.code(202).header('set-cookie', ['a=1', 'b=2']).type('application/json')),
  );
  url = await app.listen({ host: '127.0.0.1', port: 0 });
});
afterAll(() => app.close());

test('sends its chunks as one body, with the status and headers of the reply', async () => {
  const response = await fetch(url);
  expect(await response.text()).toBe(texts.join(''));
  expect(response.status).toBe(202);
  expect(response.headers.get('content-length')).toBe(String(Buffer.byteLength(texts.join(''))));
  expect(response.headers.getSetCookie()).toEqual(['a=1', 'b=2']);
  await expect.poll(() => finished).toContain('GET');
});

test('answers HEAD with the length alone', async () => {
  const response = await fetch(url, { method: 'HEAD' });
  expect(response.headers.get('content-length')).toBe(String(Buffer.byteLength(texts.join(''))));
  expect(await response.text()).toBe('');
});

test('copies large chunks only once they are joined, and small ones at once', () => {
  const large = bodyOf(texts);
  expect(large.toBuffer().toString()).toBe(texts.join(''));
  expect(new Set([large.toBuffer(), large.toBuffer()]).size).toBe(2);
  expect(large.join()).toBe(large.toBuffer());

  const small = bodyOf(['[', '1', ']']);
  expect(small.toBuffer()).toBe(small.toBuffer());
});
