import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { defaultScope } from '../../../../shared/channels/channels.js';
import { stockOf } from '../../../../shared/feeds/inventory.js';
import { openCatalog } from '../../../../subgraphs/commerce/catalog/catalog.js';
import { presentVariant } from '../../../../subgraphs/commerce/catalog/presentation/item.js';
import { searchProducts } from '../../../../subgraphs/commerce/search/search-products.js';
import { eventually, newShop, product } from '../../../support/shop.js';
import { feed } from './sample.js';

async function withCatalog(work) {
  const shop = newShop();
  await shop.import(feed);
  await shop.withStore(async (store) => {
    const catalog = await openCatalog(store);
    const catalogView = (hint = {}) => catalog.view(defaultScope(store.config), hint);
    const find = (text, query = {}, hint = {}) =>
      searchProducts(catalogView(hint), { text, ...query })
        .products()
        .map((hit) => hit.product.id);
    const configure = (settings) => {
      shop.configure(settings);
      return store.config.reload();
    };
    await work({ shop, store, catalog, catalogView, find, configure });
  });
}

test('deltas and new catalogs reach a running index', () =>
  withCatalog(async ({ shop, find }) => {
    await shop.import([{ op: 'add', path: '/products/jar/attributes/title', value: 'Lantern' }]);
    await shop.import([product('rake', { title: 'Rake', price: 9 })], { catalog: 'garden' });
    await eventually(() =>
      expect([find('lantern'), find('', {}, { domainKey: 'garden' })]).toEqual([['jar'], ['rake']]),
    );
  }));

test('settings apply without a restart', () =>
  withCatalog(async ({ find, configure }) => {
    expect([find('classified'), find('tote'), find('candle under 6')]).toEqual([['tee'], [], ['pillar']]);
    await configure({
      synonyms: [['tote', 'bag']],
      search: { attributes: { cost: { private: true } }, pricePhrases: { requireCurrency: true } },
    });
    expect([find('tote'), find('candle under 6').length, find('candle under $6')]).toEqual([
      ['odd___id_'],
      3,
      ['pillar'],
    ]);
    expect(find('classified')).toEqual([]);
  }));

test('no answer from the old index can be cached under new search settings', () =>
  withCatalog(async ({ shop, store, find, configure }) => {
    // Enough for the rebuild to take several turns of the event loop.
    await shop.import(
      Array.from({ length: 1500 }, (_, n) => product(`p${n}`, { title: 'Filler', price: 1 })),
    );
    await eventually(() => expect(find('filler')).toHaveLength(20));
    const before = store.config.version;
    const reloaded = configure({ search: { attributes: { cost: { private: true } } } });
    while ([before, undefined].includes(store.config.version)) await nextTurn();
    expect(find('classified')).toEqual([]);
    await reloaded;
  }));

test('a bad gap is a mistake in the configuration', () =>
  withCatalog(({ configure }) =>
    expect(configure({ search: { ranges: { launch: { gap: 'weekly' } } } })).rejects.toThrow(
      /search\.ranges\.launch\.gap.*"1 month"/,
    ),
  ));

test('availability follows sales, until a feed restocks', () =>
  withCatalog(async ({ shop, catalog, catalogView, find }) => {
    const state = () => {
      const { product: tee, variant } = catalogView().find('tee___TS-1');
      const filters = [
        { field: 'in_stock', values: ['true'] },
        { field: 'color', values: ['red'] },
      ];
      return [
        presentVariant(catalogView(), tee, variant).availability.availableQuantity,
        find('', { filters }),
      ];
    };
    const stock = stockOf(catalogView().record('tee'), 'TS-1', undefined);
    catalog.setSold('default', 'tee', { ...stock, units: 3 });
    expect(state()).toEqual([0, []]);
    await shop.import([{ op: 'add', path: '/products/tee/variants/TS-1/attributes/inventory', value: 7 }]);
    await eventually(() => expect(state()).toEqual([7, ['tee']]));
  }));
