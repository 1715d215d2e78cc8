import { randomBytes } from 'node:crypto';
import { sql } from 'kysely';
import pg from 'pg';
import { expect, inject, onTestFinished, test, vi } from 'vitest';
import { openEngine } from '../../../shared/database/open-engine.js';
import { executePipelined } from '../../../shared/database/pipelining.js';
import { createLog } from '../../../shared/log.js';
import { untilSomeoneWaits } from '../../support/locks.js';
import { createDatabase, runSql } from '../../support/postgres.js';
import { eventually } from '../../support/shop.js';

const UNAVAILABLE = { code: 'UNAVAILABLE', message: 'The database is unavailable. Try again shortly.' };

async function open(url) {
  const engine = await openEngine({ url, dataFolder: '' }, createLog('silent'));
  onTestFinished(() => engine.close());
  return engine;
}

async function newDatabase() {
  const url = createDatabase(inject('postgres'));
  await runSql(url, 'create table notes (text text primary key)');
  return url;
}

const note = (db, text) => db.insertInto('notes').values({ text }).execute();
const pipelinedNote = (db, text) => executePipelined(db, db.insertInto('notes').values({ text }));
const notesIn = async (url) =>
  (await runSql(url, 'select text from notes order by 1')).map(({ text }) => text);

const dropConnections = (url) =>
  runSql(
    url,
    `select pg_terminate_backend(pid, 10000) from pg_stat_activity
     where datname = current_database() and pid <> pg_backend_pid()`,
  );

test('a connection that drops in a transaction fails that write alone', async () => {
  const url = await newDatabase();
  const engine = await open(url);
  const interrupted = engine.transact(async (db) => {
    await note(db, 'lost');
    await dropConnections(url);
  });
  await expect(interrupted).rejects.toMatchObject(UNAVAILABLE);
  await engine.transact((db) => note(db, 'kept'));
  expect(await notesIn(url)).toEqual(['kept']);
});

test('a watcher is woken by a commit, also after its connection was lost', async () => {
  const url = await newDatabase();
  const [watching, writing] = [await open(url), await open(url)];
  let wakes = 0;
  onTestFinished(watching.watch(() => wakes++));
  const expectWake = () =>
    eventually(async () => {
      await writing.transact(async (db) => writing.notify(db));
      expect(wakes).toBeGreaterThan(0);
    });

  await expectWake();
  await dropConnections(url);
  wakes = 0;
  await expectWake();
});

async function stallBetweenStatements() {
  const url = await newDatabase();
  const [stalling, waiting] = [await open(url), await open(url)];
  const stalled = stalling.transact(async (db) => {
    await note(db, 'stalled');
    await waiting.transact((other) => note(other, 'waited'));
  });
  await expect(stalled).rejects.toMatchObject(UNAVAILABLE);
  return notesIn(url);
}

async function stallUnderKey() {
  const url = await newDatabase();
  const [stalling, waiting] = [await open(url), await open(url)];
  const stalled = stalling.transactFor('ada', async (db) => {
    await note(db, 'stalled');
    await waiting.transact((other) => waiting.lockKeys(other, ['ada']).then(() => note(other, 'waited')));
  });
  await expect(stalled).rejects.toMatchObject(UNAVAILABLE);
  return notesIn(url);
}

async function stallWhileTakingRows() {
  const url = await newDatabase();
  const waiting = await open(url);
  const locks = sql`select objid from pg_locks where locktype = 'advisory' and pid = pg_backend_pid()`;
  const [{ objid }] = (await waiting.transact((db) => locks.execute(db))).rows;

  const frozen = new pg.Client(url).on('error', () => {});
  await frozen.connect();
  onTestFinished(() => frozen.connection.stream.destroy());
  await frozen.query(`begin; select pg_advisory_xact_lock(${objid}); insert into notes values ('stalled')`);
  frozen.connection.stream.pause();
  frozen.query("select repeat('x', 1000000) from generate_series(1, 100)").catch(() => {});

  await waiting.transact((db) => note(db, 'waited'));
  return notesIn(url);
}

test('a writer that stalls, between statements or within one, loses the lock and its work', async () => {
  expect(await Promise.all([stallBetweenStatements(), stallWhileTakingRows(), stallUnderKey()])).toEqual(
    Array(3).fill(['waited']),
  );
});

test('a writer sees the work of the one before, whatever isolation the database defaults to', async () => {
  const url = await newDatabase();
  await runSql(
    url,
    `alter database ${new URL(url).pathname.slice(1)} set default_transaction_isolation = serializable`,
  );
  const engines = [await open(url), await open(url)];
  const append = async (db) => note(db, `${(await db.selectFrom('notes').selectAll().execute()).length}`);
  await Promise.all(Array.from({ length: 10 }, (_, n) => engines[n % 2].transact(append)));
  expect((await notesIn(url)).join('')).toBe('0123456789');
});

test('waiting writes commit together, and one that fails is undone alone', async () => {
  const url = await newDatabase();
  const engine = await open(url);
  // A group closes after some milliseconds.
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const write = (...texts) =>
    engine.transactInGroup(async (db) => {
      for (const text of texts) await note(db, text);
      return (await sql`select txid_current() as id`.execute(db)).rows[0].id;
    });
  const [first, failed, last] = await Promise.allSettled([write('a'), write('b', 'a'), write('c')]);
  expect([failed.reason.code, last.value]).toEqual(['23505', first.value]);
  expect(await notesIn(url)).toEqual(['a', 'c']);
});

test('no write of a group is acknowledged unless the group commits', async () => {
  const url = await newDatabase();
  const engine = await open(url);
  vi.spyOn(performance, 'now').mockReturnValue(0);
  for (const spoil of [(db) => note(db, 'a').catch(() => {}), () => dropConnections(url)]) {
    const group = await Promise.allSettled([(db) => note(db, 'a'), spoil].map(engine.transactInGroup));
    expect(group.map(({ status }) => status)).toEqual(['rejected', 'rejected']);
  }
  expect(await notesIn(url)).toEqual([]);
});

test('a write that swallows an error is not acknowledged when the next one is undone', async () => {
  const url = await newDatabase();
  const engine = await open(url);
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const swallowing = (db) => note(db, 'b').then(() => note(db, 'a').catch(() => {}));
  const writes = [(db) => note(db, 'a'), swallowing, (db) => note(db, 'c')];
  const group = await Promise.allSettled(writes.map(engine.transactInGroup));
  expect(group.map(({ status }) => status)).toEqual(Array(3).fill('rejected'));
  expect(await notesIn(url)).toEqual([]);
});

test('a pipelined statement is seen by the next, and its failure undoes its own write with its own error', async () => {
  const url = await newDatabase();
  const engine = await open(url);
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const all = (db) => db.selectFrom('notes').selectAll().orderBy('text').execute();
  const twice = (text) => async (db) => {
    for (const it of [text, text, `after ${text}`]) await pipelinedNote(db, it);
  };
  const outcomes = await Promise.allSettled([
    engine.transact(twice('alone')),
    engine.transactFor('ada', twice('keyed')),
    ...[
      twice('first'),
      (db) => pipelinedNote(db, 'a'),
      twice('last statement'),
      (db) => twice('before a read')(db).then(() => all(db)),
      (db) => pipelinedNote(db, 'b').then(() => all(db)),
    ].map(engine.transactInGroup),
  ]);
  const DUPLICATE = '23505';
  expect(outcomes.map(({ reason, value }) => reason?.code ?? value)).toEqual([
    ...[DUPLICATE, DUPLICATE, DUPLICATE, undefined, DUPLICATE, DUPLICATE],
    [{ text: 'a' }, { text: 'b' }],
  ]);
  expect(await notesIn(url)).toEqual(['a', 'b']);
});

test("a write waits for a key for longer than the URL's lock_timeout", async () => {
  const url = await newDatabase();
  const engine = await open(`${url}?lock_timeout=1`);
  let waiting;
  await engine.transactFor('ada', async (db) => {
    waiting = engine.transact((other) => engine.lockKeys(other, ['ada']).then(() => note(other, 'waited')));
    await untilSomeoneWaits(db);
    await sql`select pg_sleep(0.01)`.execute(db);
  });
  await waiting;
  expect(await notesIn(url)).toEqual(['waited']);
});

test('a keyed write waits for a migration or a restore', async () => {
  const url = await newDatabase();
  const [restoring, serving] = [await open(url), await open(url)];
  let seen;
  await restoring.maintain(async (db) => {
    seen = serving.transactFor('ada', (other) => other.selectFrom('notes').selectAll().execute());
    await untilSomeoneWaits(db);
    await note(db, 'restored');
  });
  expect(await seen).toEqual([{ text: 'restored' }]);
});

test('a key too long for an index is refused as such', async () => {
  const engine = await open(await newDatabase());
  const write = engine.transact((db) => note(db, randomBytes(3000).toString('hex')));
  await expect(write).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
});

test('a database that cannot serve is refused with the cause, and without the password', async () => {
  const cluster = inject('postgres');
  const latin = createDatabase(cluster, "template template0 encoding 'LATIN1'");
  const cases = [
    [Object.assign(new URL(cluster), { password: 'hunter2' }).href, 'password authentication failed'],
    [new URL('absent', cluster).href, 'database "absent" does not exist'],
    [latin, 'its encoding is LATIN1'],
    [cluster.replace('postgres:', 'mysql:'), 'it is not a PostgreSQL URL'],
  ];
  for (const [url, cause] of cases) {
    const { message } = await open(url).catch((error) => error);
    expect(message).toContain(`Cannot open the database at DATABASE_URL: ${cause}`);
    expect(message).not.toContain(new URL(url).password);
  }
});
