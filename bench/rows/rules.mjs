import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withStore } from '../../dist/app/store.js';
import { defaultScope } from '../../dist/shared/channels/channels.js';
import { importFeed } from '../../dist/shared/feeds/import/import-feed.js';
import { fileSource } from '../../dist/shared/feeds/source.js';
import { openCatalog } from '../../dist/subgraphs/commerce/catalog/catalog.js';
import { searchProducts } from '../../dist/subgraphs/commerce/search/search-products.js';
import { productId, searchTexts } from '../generate-catalog.mjs';
import { compare, interleave, timed } from '../statistics.mjs';

const RULES = 1000;
const PASSES = 8;
const TEXTS = searchTexts(200);

/** Each misses in one of four ways. The broad ones share their first word with real queries. */
function unmatchedRule(at) {
  const text = TEXTS[at % TEXTS.length];
  const misses = [
    { scope: { query: `${text} model ${at}` } },
    { scope: { query: `${text} model ${at}`, match: 'broad' } },
    { scope: { category: `aisle-${at}` } },
    { scope: { customerGroup: `group ${at}` } },
  ];
  return {
    id: `rule-${at}`,
    ...misses[at % misses.length],
    block: [productId(at)],
    boostToTop: [productId(at + 1)],
  };
}

/** In this process, so that HTTP and the caches hide nothing. One index serves both contenders. */
export async function* measure(bench) {
  const [data, config] = [bench.scratchFile('rules-data'), bench.scratchFile('rules-config')];
  mkdirSync(config);
  const feed = await bench.feed();

  yield await withStore({ data, config, env: { LOG_LEVEL: 'error' } }, async (store) => {
    await importFeed(store, [fileSource(feed)], { full: true });
    const catalog = await openCatalog(store);
    const answer = (text) => {
      const found = searchProducts(catalog.view(defaultScope(store.config)), { text });
      assert.equal(found.merchandising.rules.length, 0);
      return [found.products(), found.facets.values()];
    };
    const meanUnder = (rules) => async () => {
      writeFileSync(join(config, 'rules.yaml'), JSON.stringify({ rules, matchCache: false }));
      await store.config.reload();
      // The difference is smaller than a warm-up or a collection, so a round counts with its best pass.
      const passes = [];
      while (passes.length < PASSES) passes.push(await timed(() => TEXTS.forEach(answer)));
      return Math.min(...passes) / TEXTS.length;
    };
    const rules = Array.from({ length: RULES }, (_, at) => unmatchedRule(at));
    const [ours, theirs] = await interleave(bench.rounds, [meanUnder(rules), meanUnder([])]);
    const measure = `Keyword search with facets, under ${RULES.toLocaleString('en-US')} rules that do not match, best of ${PASSES} passes`;
    return compare({ measure, unit: 'ms', ours, beside: 'No rules', theirs });
  });
}
