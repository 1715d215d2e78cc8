// Requests a second for the main query, with the response cache off and from it.
import { writeFileSync } from 'node:fs';
import { Contenders, RAISED_LIMITS } from '../contenders.mjs';
import { answersOf, mainRequests, stockedShop } from '../main-query.mjs';
import { compare } from '../statistics.mjs';

export async function* measure(bench) {
  const shop = await stockedShop(bench, { responseCache: false, limits: RAISED_LIMITS });
  const contenders = new Contenders(shop);
  try {
    await shop.serve();
    const gateways = await contenders.startGateways();
    const requests = await mainRequests(bench, shop);

    const [ours, apollo, hive] = await contenders.race(bench.rounds, gateways, requests);
    const uncached = { measure: 'Main query, cache off', unit: 'requests/s', ours };
    yield compare({ ...uncached, beside: 'Apollo Gateway', theirs: apollo });
    yield compare({ ...uncached, beside: 'Hive Gateway', theirs: hive });

    const [answers, file] = [await answersOf(shop.url, requests), bench.scratchFile('answers.json')];
    writeFileSync(file, JSON.stringify(requests.map(({ body }, index) => [body, answers[index]])));
    contenders.stop();
    await shop.restart({ limits: RAISED_LIMITS });

    const [hits, theirs] = await contenders.race(
      bench.rounds,
      [await contenders.start('stored-bytes', file)],
      requests,
    );
    yield compare({
      measure: 'Main query, cache hits',
      unit: 'requests/s',
      ours: hits,
      beside: 'node:http',
      theirs,
    });
  } finally {
    contenders.stop();
  }
}
