import { describe, expect, test } from 'vitest';
import { EventLoopDelay, TICK_MS } from '../../gateway/http/event-loop-delay.js';
import { skewClock } from '../support/clock.js';
import { eventually, startShop } from '../support/shop.js';

describe('the delay of the event loop', () => {
  const LIMIT_MS = 2000;

  /** Plays turns of the loop, each a list of the times that its requests take. Counts those refused in each. */
  function refusals(...turns) {
    let now = 0;
    const delay = new EventLoopDelay(now);
    return turns.map((requests) => {
      let refused = 0;
      for (const ms of requests) {
        if (delay.step(now, LIMIT_MS)) refused++;
        else now += ms;
      }
      now += TICK_MS;
      delay.tick(now, LIMIT_MS);
      return refused;
    });
  }
  const queue = (length, ms) => Array(length).fill(ms);

  test('a loop that is never idle but turns in time refuses nothing', () => {
    expect(refusals(...queue(50, queue(64, 25)))).toEqual(queue(50, 0));
  });

  test('one pause, however long, refuses nothing', () => {
    expect(refusals([60_000, ...queue(64, 5)], queue(64, 5), [60_000], queue(64, 5))).toEqual([0, 0, 0, 0]);
  });

  test('a queue is served up to the limit, and refusals end once the loop turns in time', () => {
    expect(refusals(queue(100, 100), queue(5, 100), queue(5, 100))).toEqual([79, 5, 0]);
  });

  test('a row of late turns is an overload too', () => {
    expect(refusals(...queue(7, [3000]))).toEqual([0, 0, 0, 0, 0, 1, 0]);
  });
});

test('an overloaded gateway refuses all but probes, metrics and payment callbacks, and recovers', async () => {
  const shop = await startShop();
  const ask = () => shop.request('POST', '/graphql', { query: '{ __typename }' });
  const clock = skewClock();
  clock.msPerReading = 4000;
  await eventually(async () => expect((await ask()).status).toBe(503));

  expect(await ask()).toMatchObject({
    status: 503,
    headers: { 'retry-after': '3', 'access-control-allow-origin': '*' },
    json: {
      errors: [
        { message: expect.stringContaining('limits.eventLoopDelay'), extensions: { code: 'UNAVAILABLE' } },
      ],
    },
  });
  const answers = await Promise.all([
    shop.request('POST', '/signin', {}),
    shop.request('OPTIONS', '/graphql'),
    shop.request('GET', '/healthz'),
    shop.request('GET', '/readyz'),
    shop.request('GET', '/metrics', undefined, { authorization: `Bearer ${shop.adminKey}` }),
  ]);
  expect(answers.map(({ status }) => status)).toEqual([503, 204, 200, 200, 200]);
  expect((await shop.request('POST', '/payments/callback/acme', {})).text).not.toContain('UNAVAILABLE');

  clock.msPerReading = 0;
  await eventually(async () => expect((await ask()).status).toBe(200));

  shop.configure({ limits: { eventLoopDelay: false, aliases: 1 } });
  await eventually(async () =>
    expect((await shop.attempt('{ a: __typename b: __typename }')).status).toBe(413),
  );
  clock.msPerReading = 4000;
  for (let request = 0; request < 10; request++) expect((await ask()).status).toBe(200);
});
