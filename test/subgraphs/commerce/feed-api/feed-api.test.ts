import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { serveCli } from '../../../support/cli.js';
import { Client } from '../../../support/client.js';
import { add, jsonLines, manyProducts, openCatalogs, stallingSource } from '../../../support/feeds.js';
import { eventually, openShop, TOPOLOGIES } from '../../../support/shop.js';

const API = '/dataconnect/api/v1';

function feedApi(client, key) {
  const headers = { authorization: `Bearer ${key}`, 'content-type': 'application/json-patch+jsonlines' };
  const send = (method, path, body = undefined, more = {}) =>
    client.request(method, `${API}/accounts/6702/catalogs/${path}`, body, { ...headers, ...more });
  const job = async (id) => (await client.request('GET', `${API}/jobs/${id}`, undefined, headers)).json;
  const until = (id, status) =>
    eventually(async () => {
      const found = await job(id);
      expect(found.status).toMatch(status);
      return found;
    });
  const run = async (...request) => until((await send(...request)).json.jobId, /success|failed/);
  return { send, job, until, run };
}

describe.each(TOPOLOGIES)('the feed API %s', (topology) => {
  let shop;
  let api;
  beforeAll(async () => {
    shop = await openShop({ topology, config: { feeds: { maxUploadMiB: 2 } } });
    api = feedApi(shop, shop.adminKey);
  });
  afterAll(() => shop.close());

  test('takes a gzipped full feed, and says success once it is searchable', async () => {
    const job = await api.run('PUT', 'default/products', gzipSync(jsonLines(manyProducts(3000))), {
      'content-encoding': 'gzip ',
    });
    const time = expect.stringMatching(/^\d{4}-.*Z$/);
    expect(job).toMatchObject({
      account_id: 6702,
      catalog_name: 'default',
      type: 'ingest full',
      status: 'success',
    });
    expect(job).toMatchObject({
      created_at: time,
      started_at: time,
      stopped_at: time,
      report: { records: 3000 },
    });
    const { findItemsByKeyword } = await shop.query(
      '{ findItemsByKeyword(text: "mug", offset: 0, limit: 1) { total } }',
    );
    expect(findItemsByKeyword.total).toBe(3000);
  });

  test('version 3 takes feeds, keeps staging apart, and tells of errors in its own form', async () => {
    const send = (method, path, body = undefined, key = shop.adminKey) =>
      shop.request(method, `/dataconnect/api/v3/accounts/acme/catalogs/third/environments/${path}`, body, {
        authorization: `Bearer ${key}`,
      });
    async function run(method, environment, path, body = undefined) {
      const { job_id } = (await send(method, `${environment}/${path}`, body)).json.data;
      return eventually(async () => {
        const { job } = (await send('GET', `${environment}/jobs/${job_id}`)).json.data;
        expect(job.status).toMatch(/success|failed/);
        return job;
      });
    }
    const total = async (catalog) =>
      (await shop.request('GET', `/api/v1/core/?q=*&domain_key=${catalog}`)).json.response.numFound;

    const live = await run('PUT', 'production', 'records', jsonLines(manyProducts(3)));
    expect(live).toMatchObject({ type: 'feed', status: 'success', properties: { feed_mode: 'full' } });
    await run('PUT', 'staging', 'records', jsonLines(manyProducts(5)));
    expect(await run('POST', 'staging', 'indexes')).toMatchObject({ type: 'index', status: 'success' });
    expect([await total('third'), await total('third.staging')]).toEqual([3, 5]);

    const failed = await run('PATCH', 'production', 'records', [add('/products/p4/attributes/price', 7)]);
    expect(failed).toMatchObject({ status: 'failed', details: [{ class: 'error' }] });
    const refusals = [
      await send('GET', `staging/jobs/${live.id}`),
      await send('PUT', 'Staging/records', jsonLines(manyProducts(1))),
      await send('POST', 'production/indexes', undefined, 'wrong'),
    ];
    expect(refusals.map(({ status, json }) => [status, json.details[0].type])).toEqual([
      [404, 'NOT_FOUND'],
      [400, 'BAD_USER_INPUT'],
      [401, 'ADMIN_KEY_INVALID'],
    ]);
  });

  test('runs jobs in order, and an index job after them', async () => {
    await api.send('PATCH', 'ordered/products', jsonLines(manyProducts(12_000)));
    const patch = await api.send('PATCH', 'ordered/products', [add('/products/p11999/attributes/price', 7)]);
    expect(await api.run('POST', 'ordered/indexes')).toMatchObject({
      type: 'index update',
      status: 'success',
    });
    expect(await api.job(patch.json.jobId)).toMatchObject({ status: 'success', report: { changed: 1 } });
  });

  test('fails a bad feed with its report, and lifts the guard on request', async () => {
    await api.run('PUT', 'guarded/products', jsonLines(manyProducts(10)));
    const small = jsonLines(manyProducts(2));
    expect(await api.run('PUT', 'guarded/products', small)).toMatchObject({
      status: 'failed',
      report: { records: 10, errors: [{ code: 'TOO_MANY_REMOVED' }] },
    });
    const forced = await api.run('PUT', 'guarded/products', small, {
      'br-ignore-document-count-drop': 'true',
    });
    expect(forced.report.records).toBe(2);
    expect((await api.run('PATCH', 'guarded/items', small)).report.errors[0].code).toBe('INVALID_PATH');
    expect((await api.run('PUT', 'guarded/items', [add('/items/guide', {})])).report.records).toBe(1);
  });

  test('takes any format with a dry run, and shows jobs, catalogs and records in the admin API', async () => {
    const csv = 'id,title,price,inventory\ncup,Cup,5,2\n';
    const dry = await api.run('PUT', 'sheet/records?dry_run=true', csv, { 'content-type': 'text/csv' });
    const real = await api.run('PUT', 'sheet/records', csv, {
      'content-type': 'application/x-www-form-urlencoded',
    });
    const data = await shop.admin(`{
      feedJobs(limit: 2) { id dryRun status progress { readBytes totalBytes operations } report { added records } }
      feedJob(id: "${dry.id}") { type catalog }
      catalogs { kind name records }
      catalogRecord(catalog: "sheet", id: "cup")
    }`);
    const done = {
      status: 'success',
      progress: { readBytes: csv.length, totalBytes: csv.length, operations: 1 },
    };
    expect(data).toEqual({
      feedJobs: [
        { id: real.id, dryRun: false, ...done, report: { added: 1, records: 1 } },
        { id: dry.id, dryRun: true, ...done, report: { added: 1, records: 0 } },
      ],
      feedJob: { type: 'full', catalog: 'sheet' },
      catalogs: expect.arrayContaining([{ kind: 'products', name: 'sheet', records: 1 }]),
      catalogRecord: '{"attributes":{"title":"Cup","price":5,"inventory":2}}',
    });
  });

  test.each([
    ['default/products', ['feed.jsonl'], { 'content-type': 'application/json' }, 400, 'Send the operations'],
    ['default/products', '', {}, 400, 'empty'],
    ['default/products?dryrun=true', '[]', {}, 400, 'dryrun'],
    ['default/products', '[]', { 'content-encoding': 'br' }, 400, 'gzip'],
    ['a%20b/products', '[]', {}, 400, 'cannot name a catalog'],
    ['default/products', '[]', { authorization: '' }, 401, 'admin key'],
  ])('refuses %s with %j and %j', async (path, body, headers, status, words) => {
    const answer = await api.send('PUT', path, body, headers);
    expect([answer.status, answer.json.errors[0].message]).toEqual([status, expect.stringContaining(words)]);
  });

  test('refuses a body past the limit, whether or not its length is announced', async () => {
    const bytes = Buffer.alloc(3 * 2 ** 20, ' ');
    for (const body of [bytes, new Blob([bytes]).stream()]) {
      const request = { method: 'PUT', body, duplex: 'half', headers: { authorization: shop.adminKey } };
      const answer = await fetch(`${shop.url}${API}/accounts/1/catalogs/default/products`, request);
      expect([answer.status, await answer.text()]).toEqual([413, expect.stringContaining('maxUploadMiB')]);
    }
  });

  test('is open to the role feed alone', async () => {
    const statusFor = async (role) => {
      const { issueAdminKey } = await shop.admin(
        `mutation { issueAdminKey(name: "k", role: ${role}) { secret } }`,
      );
      return (await feedApi(shop, issueAdminKey.secret).send('PATCH', 'default/products', '[]')).status;
    };
    expect([await statusFor('feed'), await statusFor('metrics')]).toEqual([200, 403]);
    expect((await api.job('unknown')).errors[0].extensions.code).toBe('NOT_FOUND');
  });
});

test.each(['SIGKILL', 'SIGTERM'])(
  'a job outlives a server that gets %s, and its body is then deleted',
  async (signal) => {
    const { shop, store, send } = await openCatalogs();
    const blocker = stallingSource('[', ']');
    const blocking = send(blocker);
    await blocker.stalled;

    const first = await serveCli(shop, ['--only', 'commerce']);
    const before = feedApi(new Client(first.url), shop.adminKey);
    const { jobId } = (await before.send('PUT', 'default/products', jsonLines(manyProducts(5)))).json;
    await before.until(jobId, /running/);
    const after = feedApi(new Client(await shop.startServer({ only: 'commerce' })), shop.adminKey);
    first.child.kill(signal);
    await first.finished;
    blocker.resume();
    await blocking;

    expect(await after.until(jobId, /success|failed/)).toMatchObject({
      status: 'success',
      report: { added: 5 },
    });
    const parts = store.database.read.selectFrom('feed_job_parts').select('job');
    await eventually(async () => expect(await parts.execute()).toEqual([]));
  },
);
