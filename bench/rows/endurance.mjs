// Start-up time, then memory over fifteen minutes of searches, sign-ins, carts and patches.
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { productId, searchTexts, seededRandom } from '../generate-catalog.mjs';
import { answersOf, mainRequests } from '../main-query.mjs';
import { compare, timed } from '../statistics.mjs';

const MINUTES = 15;
const PAUSE_MS = { search: 10, cart: 200, patch: 100 };
const ADD = 'mutation($id: String!) { addToCart(addToCartInput: { itemId: $id }) { code } }';

export async function* measure(bench) {
  const [shop, empty] = [bench.newShop(), bench.newShop()];
  await shop.import(await bench.generated(bench.products));
  const [ours, theirs] = [[await timed(() => shop.serve())], [await timed(() => empty.serve())]];
  yield compare({ measure: 'Start-up until ready', unit: 'ms', ours, beside: 'an empty store', theirs });
  await empty.close();

  const random = seededRandom(1);
  const [requests, texts] = [await mainRequests(bench, shop), searchTexts(1000)];
  const anyProduct = () => productId(Math.floor(random() * bench.products));
  const end = Date.now() + MINUTES * 60_000;
  async function repeatedly(pauseMs, work) {
    for (let n = 0; Date.now() < end; n++) await Promise.all([work(n), sleep(pauseMs)]);
  }

  async function fillCart() {
    const { authorization } = await shop.request('POST', '/signin', undefined, {});
    const headers = { 'content-type': 'application/json', authorization: `Bearer ${authorization}` };
    await shop.request(
      'POST',
      '/graphql',
      JSON.stringify({ query: ADD, variables: { id: anyProduct() } }),
      headers,
    );
  }
  const patch = (n) =>
    JSON.stringify({ op: 'add', path: `/products/${anyProduct()}/attributes/price`, value: 5 + (n % 90) });

  const resident = [];
  await Promise.all([
    repeatedly(PAUSE_MS.search, (n) => answersOf(shop.url, [requests[n % requests.length]])),
    repeatedly(PAUSE_MS.search, (n) => shop.search(`${texts[n % texts.length]} under $${20 + n}`)),
    repeatedly(PAUSE_MS.cart, fillCart),
    repeatedly(PAUSE_MS.patch, (n) => shop.send('PATCH', patch(n))),
    repeatedly(5000, () =>
      resident.push(Number(execFileSync('ps', ['-o', 'rss=', '-p', String(shop.pid)])) / 1024),
    ),
  ]);

  const perMinute = Math.floor(resident.length / MINUTES);
  const inMinute = (minute) => resident.slice((minute - 1) * perMinute, minute * perMinute);
  for (const earlier of [5, 10]) {
    yield compare({
      measure: `Memory in minute ${MINUTES} of a mixed load`,
      unit: 'MiB',
      ours: resident.slice(-perMinute),
      beside: `minute ${earlier}`,
      theirs: inMinute(earlier),
    });
  }
}
