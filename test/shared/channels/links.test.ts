import { expect, test } from 'vitest';
import { Sites } from '../../../gateway/channels/sites.js';
import { channelSettings } from '../../../shared/channels/channels.js';
import { hostSettings } from '../../../shared/channels/hosts.js';
import { linkTo } from '../../../shared/channels/links.js';
import { Configuration } from '../../../shared/config/configuration.js';
import { campaignSettings } from '../../../shared/merchandising/campaigns.js';
import { newShop } from '../../support/shop.js';

const CONFIGURATION = `
channels: { us: {}, jp: {}, de: {}, lab: {} }
hostGroups:
  prod:
    com: { scheme: https, port: 8443, contextPath: /shop }
    example.com: { showPort: false }
    www.example.com: { /: us, /jp: jp, showContextPath: false }
    outlet.example.com: { /: us, showPort: true }
    "*.partners.example.com": { /: us, contextPath: / }
    example.de: { /: de, scheme: https }
  test:
    test.example.com: { /: us, /japan: jp, /lab: lab }
    "*": { /any: us }
`;

async function linksAt(asked) {
  const shop = newShop();
  shop.file('config/shop.yaml', CONFIGURATION);
  const sections = [channelSettings, hostSettings, campaignSettings];
  const config = await Configuration.load({ folder: shop.config, sections, env: {} });
  const sites = new Sites(config);
  const { origin, pathname } = new URL(asked);
  const { scope } = sites.route(origin, pathname).site ?? sites.fallback;
  return (url, channel = undefined) => linkTo(config, scope, url, channel);
}

test.each([
  ['http://www.example.com:4999/jp', 'https://www.example.com/jp/p/1?a=b'],
  ['http://outlet.example.com', 'https://outlet.example.com:8443/shop/p/1?a=b'],
  ['http://acme.partners.example.com', 'https://acme.partners.example.com/p/1?a=b'],
  ['http://example.de:4999', 'https://example.de/p/1?a=b'],
  ['http://test.example.com:4999/japan', 'http://test.example.com:4999/japan/p/1?a=b'],
  ['http://localhost:4999/any', 'http://localhost:4999/any/p/1?a=b'],
  ['http://localhost:4999', '/p/1?a=b'],
])('settings are inherited down the host tree, within a group: %s', async (asked, link) => {
  expect((await linksAt(asked))('/p/1?a=b')).toBe(link);
});

test('a link to another channel crosses hosts within the group, and never leaves it', async () => {
  const [prod, staging] = [
    await linksAt('http://outlet.example.com'),
    await linksAt('http://test.example.com'),
  ];
  expect(['jp', 'de', 'lab'].map((channel) => prod('p/1', channel))).toEqual([
    'https://www.example.com/jp/p/1',
    'https://example.de/p/1',
    undefined,
  ]);
  expect(['jp', 'de'].map((channel) => staging('p/1', channel))).toEqual([
    'http://test.example.com/japan/p/1',
    undefined,
  ]);
});

test("a feed's link into another group is brought into this one, and any other stays", async () => {
  const [prod, staging] = [await linksAt('http://example.de'), await linksAt('http://test.example.com')];
  const url = 'https://www.example.com/jp/p/1#top';
  expect([prod(url), staging(url)]).toEqual([url, 'http://test.example.com/japan/p/1#top']);
  for (const foreign of [
    'https://maker.example/any/p',
    '//cdn.example/p',
    'mailto:a@example.com',
    'http://',
  ]) {
    expect(prod(foreign)).toBe(foreign);
  }
});
