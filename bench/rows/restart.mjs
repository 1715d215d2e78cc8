// A restart lasts from starting the process to its first answer to a search.
import assert from 'node:assert/strict';
import { compare, figure, interleave, timed } from '../statistics.mjs';

/** Also returns the seconds of its first start, which has no snapshot and so builds the index. */
async function openShop(bench, count) {
  const shop = bench.newShop();
  if (count > 0) await shop.import(await bench.generated(count));
  if (count > 0) await bench.teach(shop);
  async function start() {
    await shop.stop();
    const ms = await timed(async () => {
      await shop.serve();
      assert.equal((await shop.search('')).total, count);
    });
    await shop.stop();
    return ms / 1000;
  }
  return { start, building: await start() };
}

export async function* measure(bench) {
  const named = (count) => `Restart, ${figure(count)} products`;
  const [usual, empty] = [await openShop(bench, bench.products), await openShop(bench, 0)];
  const [ours, theirs] = await interleave(bench.rounds, [usual.start, empty.start]);
  yield compare({ measure: named(bench.products), unit: 's', ours, beside: 'An empty store', theirs });

  const large = await openShop(bench, bench.products * 10);
  const [restarts] = await interleave(bench.rounds, [large.start]);
  const beside = 'Building the index';
  yield compare({
    measure: named(bench.products * 10),
    unit: 's',
    ours: restarts,
    beside,
    theirs: [large.building],
  });
}
