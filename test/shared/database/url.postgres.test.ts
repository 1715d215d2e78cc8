import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { promisify } from 'node:util';
import { sql } from 'kysely';
import { afterAll, beforeAll, beforeEach, expect, inject, onTestFinished, test, vi } from 'vitest';
import { openEngine } from '../../../shared/database/open-engine.js';
import { readPostgresUrl } from '../../../shared/database/postgres/server.js';
import { issueCertificate } from '../../support/certificates.js';
import { Cluster, createDatabase, findPostgres, runSql } from '../../support/postgres.js';
import { eventually } from '../../support/shop.js';

const SESSION = `select concat_ws(' ', current_user, current_database(), current_setting('work_mem'),
  case when ssl then 'encrypted' else 'plain' end) as session from pg_stat_ssl where pid = pg_backend_pid()`;

let cluster;
let values;

/** Stands between a client and a port. With no port, it hangs up on everyone. */
async function startRelay(port) {
  const sockets = new Set();
  const relay = { port, connections: 0 };
  const server = createServer((client) => {
    sockets.add(client);
    relay.connections++;
    if (relay.port) pipeline(client, connect(relay.port, '127.0.0.1'), client, () => {});
    else client.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(relay, {
    address: `127.0.0.1:${server.address().port}`,
    close: () => server.close(),
    switchTo(next) {
      relay.port = next;
      for (const socket of sockets) socket.destroy();
    },
  });
}

beforeAll(async () => {
  const down = await startRelay();
  cluster = await Cluster.create((folder) => {
    const ca = issueCertificate(folder, 'ca');
    const { cert, key } = issueCertificate(folder, 'localhost', ca);
    values = {
      CA: ca.cert,
      OTHER: issueCertificate(folder, 'other').cert,
      FOLDER: folder,
      DOWN: down.address,
    };
    return { ssl: 'on', ssl_cert_file: cert, ssl_key_file: key, unix_socket_directories: folder };
  });
  const [{ port }, plain] = [new URL(cluster.url), new URL(inject('postgres'))];
  await runSql(cluster.url, `create role shop login password 'a+b/c?d#%'`);
  Object.assign(values, {
    PORT: port,
    SHOP: `shop:${encodeURIComponent('a+b/c?d#%')}`,
    SOCKET: encodeURIComponent(values.FOLDER),
    WITHOUT_TLS: `${plain.username}:${plain.password}@${plain.host}`,
  });
  return down.close;
});
afterAll(() => cluster.remove());
beforeEach(() => {
  for (const name of Object.keys(process.env)) if (name.startsWith('PG')) vi.stubEnv(name, undefined);
  vi.stubEnv('HOME', values.FOLDER);
});

const filled = (text) => text.replace(/\{(\w+)\}/g, (_, name) => values[name]);

async function open(url) {
  const warnings = [];
  const log = { warn: (...parts) => warnings.push(JSON.stringify(parts)) };
  const engine = await openEngine({ url: filled(url), dataFolder: '' }, log);
  onTestFinished(() => engine.close());
  return { warnings, session: async () => (await sql.raw(SESSION).execute(engine.read)).rows[0].session };
}

const SERVER = 'postgres://{SHOP}@127.0.0.1:{PORT}/postgres';
const BY_NAME = `postgres://{SHOP}@localhost:{PORT}/postgres?hostaddr=127.0.0.1`;
const NO_TLS = 'postgres://{WITHOUT_TLS}/postgres';

test.each([
  [SERVER, 'encrypted'],
  [`${SERVER}?sslmode=disable`, 'plain'],
  [`${SERVER}?sslmode=allow`, 'plain', 'not encrypted'],
  [`${SERVER}?sslmode=prefer`, 'encrypted', 'not verified'],
  [`${SERVER}?sslmode=require`, 'encrypted', 'not verified'],
  [`${SERVER}?ssl=true`, 'encrypted', 'not verified'],
  [`${SERVER}?sslmode=require&sslrootcert={CA}`, 'encrypted', 'for another host'],
  [`${SERVER}?sslmode=require&sslrootcert={OTHER}`, 'refused'],
  [`${SERVER}?sslrootcert={OTHER}`, 'plain', 'not encrypted'],
  [`${SERVER}?sslmode=verify-ca&sslrootcert={CA}`, 'encrypted', 'for another host'],
  [`${SERVER}?sslmode=verify-ca`, 'refused'],
  [`${SERVER}?sslmode=verify-full&sslrootcert={CA}`, 'refused'],
  [`${SERVER}?sslmode=required`, 'refused'],
  [`${BY_NAME}&sslmode=verify-full&sslrootcert={CA}`, 'encrypted'],
  [`${BY_NAME}&sslmode=require&sslrootcert={CA}`, 'encrypted'],
  [`${BY_NAME}&sslmode=verify-full`, 'refused'],
  [NO_TLS, 'plain'],
  [`${NO_TLS}?sslmode=prefer`, 'plain', 'not encrypted'],
  [`${NO_TLS}?sslmode=require`, 'refused'],
  ['postgresql://{SHOP}@{SOCKET}:{PORT}/postgres?sslmode=require', 'plain'],
  ['postgresql:///postgres?host={FOLDER}&port={PORT}&user=shop&password=a+b/c%3Fd%23%25', 'plain'],
  ['postgres://shop:a+b%2Fc?d#%25@127.0.0.1:{PORT}?dbname=template1', 'encrypted'],
  ['postgres://{SHOP}@{SOCKET}:1,127.0.0.1:{PORT}/postgres?target_session_attrs=read-write', 'encrypted'],
  [`${SERVER}?target_session_attrs=standby`, 'refused'],
  [`${SERVER}?target_session_attrs=prefer-standby&options=-c%20work_mem%3D7MB`, 'encrypted'],
  [
    'postgres://',
    'plain',
    '',
    'PGHOST={FOLDER} PGPORT={PORT} PGUSER=shop PGPASSWORD=a+b/c?d#% PGDATABASE=postgres',
  ],
  [BY_NAME, 'encrypted', '', 'PGSSLMODE=verify-full PGSSLROOTCERT={CA}'],
  [`${SERVER}?sslmode=disable`, 'plain', '', 'PGSSLMODE=require'],
])('%s is %s, as it is for psql', async (url, outcome, warning = '', variables = '') => {
  for (const [, name, value] of variables.matchAll(/(\w+)=(\S+)/g)) vi.stubEnv(name, filled(value));
  const psql = await promisify(execFile)(join(findPostgres(), 'psql'), ['-XwAtc', SESSION, filled(url)]).then(
    ({ stdout }) => stdout.trim(),
    () => 'refused',
  );
  const ours = await open(url).catch(() => ({ session: () => 'refused', warnings: [] }));

  expect([await ours.session(), psql.split(' ').at(-1)]).toEqual([psql, outcome]);
  expect(ours.warnings).toEqual(warning ? [expect.stringContaining(warning)] : []);
});

test("node-postgres's own parameters work, and those of others are reported", async () => {
  for (const query of ['sslmode=no-verify', 'sslmode=require&uselibpqcompat=true']) {
    const { session, warnings } = await open(`${SERVER}?${query}&options=-c+work_mem%3D7MB&schema=public`);
    expect([await session(), warnings]).toEqual([
      'shop postgres 7MB encrypted',
      [expect.stringMatching(/"schema".*have no effect/)],
    ]);
  }
});

test.each([
  ['postgres://shop:se/cret@db.test/shop', /port is not a whole number.*%2F/],
  ['postgres://a.test,b.test/shop?port=1,2,3', /3 ports for 2 hosts/],
  ['postgres://db.test/shop?sslrootcert=system&sslmode=require', /needs sslmode=verify-full/],
  ['postgres://db.test/shop?sslrootcert=gone.crt', /sslrootcert cannot be read/],
])('%s is refused with its cause', (url, message) => {
  expect(() => readPostgresUrl(url)).toThrow(message);
});

test('an IPv6 address loses its brackets, and sslrootcert=system verifies fully', () => {
  const { hosts } = readPostgresUrl('postgres://[2001:db8::1]:6432,db.test/shop?sslrootcert=system');
  expect(hosts).toMatchObject([
    [{ isVerified: true, config: { host: '2001:db8::1', port: 6432 } }],
    [{ isVerified: true, config: { host: 'db.test', port: 5432 } }],
  ]);
});

test('when the first host fails, the next takes over, and one that only reads is passed by', async () => {
  const first = await startRelay(values.PORT);
  onTestFinished(first.close);
  const { session } = await open(`postgres://{SHOP}@${first.address},{DOWN},127.0.0.1:{PORT}/postgres`);
  await session();
  first.switchTo(undefined);
  await eventually(async () => expect(await session()).toContain('shop postgres'));

  const name = new URL(createDatabase(cluster.url)).pathname.slice(1);
  await runSql(cluster.url, `alter database ${name} set default_transaction_read_only = on`);
  await expect(open(`postgres://{SHOP}@{DOWN},127.0.0.1:{PORT}/${name}`)).rejects.toThrow(
    `127.0.0.1:${values.PORT}: the server is not read-write.`,
  );
});

test('a connection that was verified is never replaced by one that is not', async () => {
  const relay = await startRelay(values.PORT);
  onTestFinished(relay.close);
  const { username, password, port } = new URL(inject('postgres'));
  await runSql(cluster.url, `alter role ${username} password '${password}'`);
  cluster.url = Object.assign(new URL(cluster.url), { password }).href;
  const address = relay.address.replace('127.0.0.1', 'localhost');
  const query = 'hostaddr=127.0.0.1&sslmode=prefer&sslrootcert={CA}';
  const { session, warnings } = await open(`postgres://${username}:${password}@${address}/postgres?${query}`);

  relay.switchTo(port);
  const before = relay.connections;
  await eventually(async () => {
    await expect(session()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    expect(relay.connections).toBeGreaterThan(before + 10);
  });
  relay.switchTo(values.PORT);
  await eventually(async () => expect(await session()).toContain('encrypted'));
  expect(warnings).toEqual([]);
});
