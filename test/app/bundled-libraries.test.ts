// The other suites run the source, with each library as it is installed. The package has its own bundle of some.
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { serveCli } from '../support/cli.js';
import { booksOf, refund } from '../support/payments.js';
import { newShop, product } from '../support/shop.js';
import { Shopper } from '../support/shopper.js';
import { StripeMock } from '../support/stripe/mock.js';
import { graphHandler, stubServer } from '../support/stub-server.js';

test('the built server pays through Stripe, merges a remote extension, and exports metrics and spans', async () => {
  const stripe = await StripeMock.start();
  onTestFinished(() => stripe.close());
  const loyalty = await stubServer(graphHandler('type Query { points: Int }', { points: 7 }));
  const collector = await stubServer((_, response) => response.end());
  const shop = newShop();
  shop.configure({ payments: { stripe: stripe.settings }, extensions: { loyalty: { url: loyalty.url } } });
  await shop.import([product('mug', { title: 'Mug', price: 20 })]);
  const server = await serveCli(shop, [], {
    OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
    OTEL_EXPORTER_OTLP_PROTOCOL: 'http/protobuf',
  });
  shop.url = server.url;
  stripe.shopUrl = server.url;

  const guest = await Shopper.guest(shop);
  const order = await guest.buy({ mug: 1 }, { email: 'ada@example.com' });
  const payment = await guest.pay(order);
  stripe.paySession(payment.redirectUrl.split('/').at(-1), 'succeeds');
  await stripe.deliver();
  await refund(shop, payment, 5, 'scratch');
  expect(await booksOf(shop, order)).toMatchObject({ paymentState: 'PAID', refunded: { minorUnits: 500 } });

  expect(await shop.query('{ points }')).toEqual({ points: 7 });
  const asAdmin = { authorization: `Bearer ${shop.adminKey}` };
  expect((await shop.request('GET', '/metrics', undefined, asAdmin)).text).toContain('process_cpu_seconds');

  server.child.kill('SIGTERM');
  await server.finished;
  expect(collector.requests.map(({ body }) => body).join()).toContain('gateway.plan');
});

test("the package carries the bundled libraries' licences", () => {
  expect(readFileSync('dist/vendor/LICENSES.md', 'utf8')).toMatch(/^## @apollo\/gateway .*Elastic-2\.0/m);
});
