import { expect, test } from 'vitest';
import { startShop } from '../support/shop.js';

test('the demo serves the storefront in each channel, and leaves the API its routes', async () => {
  const shop = await startShop({ demo: true });
  const page = async (path) => (await fetch(shop.url + path)).text();
  expect(await page('/')).toMatch(/<html lang="en-US" data-demo>.*<base href="\/">/s);
  expect(await page('/uk')).toMatch(/<html lang="en-GB" data-demo>.*<base href="\/uk\/">/s);
  expect(await page('/eu/browse/brand/A%2FB?q=mug')).toContain('<base href="/eu/">');

  const policy = (await fetch(`${shop.url}/cart`)).headers.get('content-security-policy');
  expect(policy).toContain("default-src 'none'; script-src 'self';");
  expect(policy).not.toContain('unsafe');
  expect((await shop.request('POST', '/', { query: '{ __typename }' })).json.data).toEqual({
    __typename: 'Query',
  });
  expect((await shop.request('GET', '/elsewhere')).status).toBe(404);
});

test('without the demo there is no storefront, and / leads to GraphiQL', async () => {
  const shop = await startShop();
  expect((await shop.request('GET', '/')).headers.location).toBe('graphql');
  expect((await shop.request('GET', '/cart')).status).toBe(404);
});
