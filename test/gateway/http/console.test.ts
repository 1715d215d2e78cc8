import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { serveCli } from '../../support/cli.js';
import { newShop, openShop } from '../../support/shop.js';

let shop;
beforeAll(async () => {
  shop = await openShop({ config: { hostGroups: { all: { '*': { '/uk': 'default' } } } } });
});
afterAll(() => shop.close());

const get = (path) => fetch(shop.url + path, { redirect: 'manual' });

test('every path of the console gets its page, with a style nonce of its own and no inline script', async () => {
  const nonces = new Set();
  for (const path of ['/admin', '/admin/', '/admin/catalog/product?id=1']) {
    const response = await get(path);
    const [page, policy] = [await response.text(), response.headers.get('content-security-policy')];
    const [, nonce] = /style-src 'self' 'nonce-([^']+)'/.exec(policy);
    nonces.add(nonce);

    expect(policy).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(page).toContain(`<meta property="csp-nonce" nonce="${nonce}">`);
    expect(page).not.toMatch(/<script(?![^>]* src=)/);
  }
  expect(nonces.size).toBe(3);
});

test('its files are cached for good, and one that is gone is not answered with the page', async () => {
  const [script] = /\/admin\/assets\/[^"]+\.js/.exec(await (await get('/admin/')).text());

  expect((await get(script)).headers.get('cache-control')).toContain('immutable');
  expect((await get('/admin/assets/gone.js')).status).toBe(404);
});

test('it is not served under a mount, where a proxy that hides /admin would miss it', async () => {
  expect((await get('/uk/admin/')).status).toBe(404);
  expect((await get('/uk/admin/search')).status).toBe(404);
});

test('the demo prints a link that signs in, but never with a key from the environment', async () => {
  const [keyed, keyless] = [newShop(), newShop({ postgres: false })];
  const [given, generated] = await Promise.all([
    serveCli(keyed, ['--demo']),
    serveCli(keyless, ['--demo'], { STOREGRAPH_ADMIN_KEY: undefined }),
  ]);
  const key = readFileSync(join(keyless.data, 'admin-key'), 'utf8').trim();

  expect(generated.output.stdout).toContain(`${generated.url}/admin/#key=${key}\n`);
  expect(given.output.stdout).toContain(`${given.url}/admin/\n`);
  expect(given.output.stdout).not.toContain(keyed.adminKey);
});
