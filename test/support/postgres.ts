import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import pg from 'pg';

const DEBIAN_FOLDER = '/usr/lib/postgresql';

/** The folder of PostgreSQL's server programs, if they are installed. */
export function findPostgres() {
  const versions = existsSync(DEBIAN_FOLDER) ? readdirSync(DEBIAN_FOLDER).sort((a, b) => b - a) : [];
  return [
    ...versions.map((version) => join(DEBIAN_FOLDER, version, 'bin')),
    spawnSync('pg_config', ['--bindir'], { encoding: 'utf8' }).stdout?.trim(),
    ...(process.env.PATH ?? '').split(delimiter),
  ].find(
    (folder) => folder && ['initdb', 'postgres', 'psql'].every((name) => existsSync(join(folder, name))),
  );
}

/** PostgreSQL refuses to run as root. */
function serverAccount() {
  if (process.getuid?.() !== 0) return {};
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: id('-u'), gid: id('-g') };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A throwaway PostgreSQL server on loopback, in a scratch folder. */
export class Cluster {
  url = '';
  #programs = findPostgres();
  #folder = mkdtempSync(join(tmpdir(), 'storegraph-postgres-'));
  #account = { ...serverAccount(), cwd: this.#folder, env: { LC_ALL: 'C' } };
  #settings;
  #server;
  #exited;

  /** `prepare` may put files into the folder, and returns further settings. */
  static async create(prepare = (_folder) => ({})) {
    const cluster = new Cluster();
    cluster.#settings = prepare(cluster.#folder);
    const password = randomBytes(16).toString('hex');
    cluster.#initialise(password);
    cluster.url = `postgres://storegraph:${password}@127.0.0.1:${await freePort()}/postgres`;
    // An interrupted run skips its teardown.
    process.once('exit', () => cluster.#server.kill('SIGQUIT'));
    await cluster.start();
    return cluster;
  }

  #initialise(password) {
    const { uid, gid } = this.#account;
    writeFileSync(join(this.#folder, 'password'), password);
    for (const name of uid ? ['.', ...readdirSync(this.#folder)] : [])
      chownSync(join(this.#folder, name), uid, gid);
    const initdb = join(this.#programs, 'initdb');
    const flags = [
      '-D',
      'data',
      '-U',
      'storegraph',
      '--pwfile=password',
      '-A',
      'md5',
      '-E',
      'UTF8',
      '--no-sync',
    ];
    // A locale that does not sort by bytes, like most in production. Before version 15 there is no such flag.
    const english = ['--locale-provider=icu', '--icu-locale=en-US'];
    if (spawnSync(initdb, [...flags, ...english], this.#account).status !== 0) {
      execFileSync(initdb, flags, this.#account);
    }
  }

  async start() {
    const settings = {
      listen_addresses: '127.0.0.1',
      port: new URL(this.url).port,
      unix_socket_directories: '',
      max_connections: 400,
      // Tests kill the server, never the machine, so what it has written need not reach the disk.
      fsync: 'off',
      ...this.#settings,
    };
    const flags = Object.entries(settings).map(([name, value]) => `--${name}=${value}`);
    this.#server = spawn(join(this.#programs, 'postgres'), ['-D', 'data', ...flags], this.#account);
    this.#exited = once(this.#server, 'exit');

    let log = '';
    await new Promise((resolve, reject) => {
      this.#server.stderr.on('data', (text) => {
        log = `${log.slice(-2000)}${text}`;
        if (log.includes('ready to accept connections')) resolve();
      });
      this.#exited.then(() => reject(new Error(`PostgreSQL did not start: ${log}`)), reject);
    });
  }

  /** Stops at once, with no checkpoint, so that the next start has to recover. */
  async crash() {
    this.#server.kill('SIGQUIT');
    await this.#exited;
  }

  async remove() {
    await this.crash();
    rmSync(this.#folder, { recursive: true, force: true });
  }
}

let psql: string;

/** Returns the URL of a new, empty database. It is synchronous, so that a constructor can call it. */
export function createDatabase(clusterUrl, options = '') {
  const name = `shop_${randomBytes(8).toString('hex')}`;
  psql ??= join(findPostgres(), 'psql');
  execFileSync(psql, ['-X', '-c', `create database ${name} ${options}`, clusterUrl], { env: {} });
  return new URL(name, clusterUrl).href;
}

/** Runs one statement on a connection of its own, and returns the rows. */
export async function runSql(url, statement) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(statement)).rows;
  } finally {
    await client.end();
  }
}

export const dropDatabase = (url) =>
  runSql(new URL('postgres', url).href, `drop database ${new URL(url).pathname.slice(1)} with (force)`);

/** Vitest's global set-up: one cluster for the run, from which every `Shop` takes a database. */
export async function setup(project) {
  const cluster = await Cluster.create();
  project.provide('postgres', cluster.url);
  return () => cluster.remove();
}
