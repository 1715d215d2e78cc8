import { productId, searchTexts, seededRandom } from './generate-catalog.mjs';

const DAYS = 90;
const LINES_PER_CHUNK = 1000;

/** History for a generated catalog, as JSON Lines: 80% clicks, 10% cart events and 10% orders, with long tails. */
export function* generateEvents(count, products, seed = 1) {
  const random = seededRandom(seed);
  /** Log-uniform, which is close to Zipf's law. */
  const rank = (size) => Math.floor(size ** random()) - 1;
  // The first texts are those that the rows search for, so that each of them has choices.
  const [measured, tail] = [searchTexts(200), searchTexts(100_000, seed + 1)];
  const start = Date.now() - DAYS * 86_400_000;

  function eventAt(at) {
    const time = new Date(start + (at / count) * DAYS * 86_400_000);
    const kind = random();
    if (kind < 0.1) {
      const itemIds = Array.from({ length: 1 + rank(8) }, () => productId(rank(products)));
      return { type: 'order', time, itemIds };
    }
    const query = at % 2 === 0 ? measured[(at / 2) % measured.length] : tail[rank(tail.length)];
    return { type: kind < 0.2 ? 'cart' : 'click', time, query, itemId: productId(rank(products)) };
  }

  for (let at = 0; at < count; ) {
    let chunk = '';
    for (const end = Math.min(count, at + LINES_PER_CHUNK); at < end; at++)
      chunk += `${JSON.stringify(eventAt(at))}\n`;
    yield chunk;
  }
}
