import { expect, test, vi } from 'vitest';
import { SERVICES } from '../../app/services.js';
import { eventually, product, startShop, TOPOLOGIES } from '../support/shop.js';

test.each(TOPOLOGIES)(
  'a service is told how often an observation was served, from the cache too, %s',
  async (topology) => {
    const [commerce] = SERVICES;
    const start = commerce.start;
    let count = 0;
    vi.spyOn(commerce, 'start').mockImplementation(async (...args) => {
      const service = await start(...args);
      const field = service.schema.getQueryType().getFields().findItemById;
      const { resolve } = field;
      field.resolve = (parent, given, caller, info) => {
        caller.observe({ asked: given.id });
        return resolve(parent, given, caller, info);
      };
      const observed = (tallies) => {
        for (const tally of tallies) if (tally.observation.asked === 'mug') count += tally.count;
      };
      return { ...service, observed };
    });

    const shop = await startShop({ feed: [product('mug', { title: 'Mug', price: 5 })], topology });
    const results = [];
    for (let n = 0; n < 3; n++) {
      const { headers } = await shop.request('POST', '/graphql', {
        query: '{ findItemById(id: "mug") { slug } }',
      });
      results.push(headers['storegraph-cache']);
    }
    expect(results).toEqual(['miss', 'hit', 'hit']);
    await eventually(() => expect(count).toBe(3));
  },
);
