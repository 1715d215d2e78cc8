import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withStore } from '../../dist/app/store.js';
import { defaultScope } from '../../dist/shared/channels/channels.js';
import { importFeed } from '../../dist/shared/feeds/import/import-feed.js';
import { fileSource } from '../../dist/shared/feeds/source.js';
import { openCatalog } from '../../dist/subgraphs/commerce/catalog/catalog.js';
import { importHistory } from '../../dist/subgraphs/commerce/events/import-history.js';
import { Models } from '../../dist/subgraphs/commerce/learning/models.js';
import { searchProducts } from '../../dist/subgraphs/commerce/search/search-products.js';
import { searchTexts } from '../generate-catalog.mjs';
import { compare, interleave } from '../statistics.mjs';

const DEFAULT_EVENTS = 1_000_000;
const PASSES = 8;
const TEXTS = searchTexts(200);

async function cpuMs(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** In this process and by CPU time, with no match cache. One index and one model serve both contenders. */
export async function* measure(bench) {
  const [data, config] = [bench.scratchFile('learning-data'), bench.scratchFile('learning-config')];
  mkdirSync(config);
  writeFileSync(join(config, 'bench.yaml'), 'matchCache: false');
  const count = bench.events ?? DEFAULT_EVENTS;
  const events = `${count.toLocaleString('en-US')} events`;
  const history = await bench.history(count);
  const feed = await bench.generated(bench.products);

  yield* await withStore({ data, config, env: { LOG_LEVEL: 'error' } }, async (store) => {
    const feedImport = await cpuMs(() => importFeed(store, [fileSource(feed)], { full: true }));
    let catalog;
    const indexing = await cpuMs(async () => (catalog = await openCatalog(store)));
    const view = () => catalog.view(defaultScope(store.config));
    const learning = await cpuMs(() => importHistory(store, view(), fileSource(history)));
    const loading = await cpuMs(() => new Models().follow(store.database));

    const meanWith = (isOn) => async () => {
      const answer = (text) => {
        const found = searchProducts(view(), { text }, { learning: isOn });
        assert.equal(Boolean(found.learnt?.choices.length), isOn);
        return [found.products(), found.facets.values()];
      };
      const passes = [];
      while (passes.length < PASSES) passes.push(await cpuMs(() => TEXTS.forEach(answer)));
      return Math.min(...passes) / TEXTS.length;
    };
    const [on, off] = await interleave(bench.rounds, [meanWith(true), meanWith(false)]);
    return [
      [`Keyword search with facets, ${events} learnt, best of ${PASSES} passes`, on, 'Learning off', off],
      [`Importing ${events}`, [learning], 'Importing the catalog', [feedImport]],
      ['Loading what was learnt', [loading], 'Opening the catalog', [indexing]],
    ].map(([measure, ours, beside, theirs]) => compare({ measure, unit: 'ms of CPU', ours, beside, theirs }));
  });
}
