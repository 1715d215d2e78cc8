import { execFile, execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const THIS_CHECKOUT = fileURLToPath(new URL('..', import.meta.url));
const PEAK_MEMORY = new URL('peak-memory.mjs', import.meta.url).href;
const FEED_API = '/dataconnect/api/v1';

const SEARCH = `query ($text: String!) {
  findItemsByKeyword(text: $text, offset: 0, limit: 20) { total items { itemId { id } displayName } }
}`;

/** A store and its server, driven from outside as a user would. Any error throws. */
export class BenchShop {
  #folder;
  #env = {
    PATH: process.env.PATH,
    STOREGRAPH_ADMIN_KEY: randomUUID(),
    LOG_LEVEL: 'error',
    NODE_ENV: 'production',
  };
  #cli;
  #server;
  url;

  constructor(folder, config, { checkout = THIS_CHECKOUT, env = {} } = {}) {
    this.#cli = join(checkout, 'dist/app/cli/main.js');
    Object.assign(this.#env, env);
    this.#folder = folder;
    mkdirSync(join(folder, 'config'));
    this.#configure(config);
  }

  /** For another process that opens this store. */
  get processOptions() {
    return { cwd: this.#folder, env: this.#env };
  }

  get pid() {
    return this.#server.pid;
  }

  residentMiB() {
    return Number(execFileSync('ps', ['-o', 'rss=', '-p', String(this.pid)])) / 1024;
  }

  /** Runs `storegraph import --full`, and returns its report with its peak memory. */
  async import(file) {
    const args = ['--import', PEAK_MEMORY, this.#cli, 'import', file, '--full', '--json'];
    const { stdout, stderr } = await promisify(execFile)(process.execPath, args, {
      cwd: this.#folder,
      env: this.#env,
    });
    return { ...JSON.parse(stdout), peakMiB: Number(/peak KiB: (\d+)/.exec(stderr)[1]) / 1024 };
  }

  async importEvents(file) {
    await promisify(execFile)(process.execPath, [this.#cli, 'events', 'import', file], this.processOptions);
  }

  async serve(...flags) {
    const options = { cwd: this.#folder, env: this.#env, stdio: ['ignore', 'pipe', 'inherit'] };
    this.#server = spawn(process.execPath, [this.#cli, 'serve', '--port', '0', ...flags], options);
    for await (const text of this.#server.stdout.iterator({ destroyOnReturn: false })) {
      this.url = /(http:\S+)\/graphql/.exec(text)?.[1];
      if (this.url) return this;
    }
    throw new Error('The server did not start.');
  }

  async request(method, path, body, headers = { authorization: `Bearer ${this.#env.STOREGRAPH_ADMIN_KEY}` }) {
    const response = await fetch(this.url + path, { method, body, headers, duplex: 'half' });
    const answer = await response.json();
    if (!response.ok || answer.errors) throw new Error(`${method} ${path} failed: ${JSON.stringify(answer)}`);
    return answer;
  }

  async search(text) {
    const body = JSON.stringify({ query: SEARCH, variables: { text } });
    const { data } = await this.request('POST', '/graphql', body, { 'content-type': 'application/json' });
    return data.findItemsByKeyword;
  }

  /** Sends a feed to the feed API, and returns its report once it is searchable. */
  async send(method, body, pollMs = 50) {
    const { jobId } = await this.request(method, `${FEED_API}/accounts/1/catalogs/default/products`, body);
    for (; ; await sleep(pollMs)) {
      const { status, report } = await this.request('GET', `${FEED_API}/jobs/${jobId}`);
      if (status === 'success') return report;
      if (status === 'failed') throw new Error(`The feed failed: ${JSON.stringify(report.errors[0])}`);
    }
  }

  async restart(config) {
    await this.stop();
    this.#configure(config);
    await this.serve();
  }

  async close() {
    await this.stop();
    rmSync(this.#folder, { recursive: true, force: true });
  }

  #configure(config) {
    writeFileSync(join(this.#folder, 'config/bench.yaml'), JSON.stringify(config));
  }

  async stop() {
    if (this.#server?.kill()) await once(this.#server, 'exit');
    this.#server = undefined;
  }
}
