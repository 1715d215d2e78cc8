// Starts contenders, and races them. Each has one core for all its processes, and the load another.
import assert from 'node:assert/strict';
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { answersOf, throughput } from './main-query.mjs';
import { interleave } from './statistics.mjs';

const SECONDS = 4;
/** The compiler shares the contender's one core, and takes a while. */
const WARM_UP_SECONDS = 20;

export const RAISED_LIMITS = { rate: { requests: 1e9, signIns: 1e9 }, eventLoopDelay: '1h' };

const pin = (pid, cores) =>
  execFileSync('taskset', ['--all-tasks', '--pid', '--cpu-list', cores, String(pid)]);
const parsed = (answers) => answers.map((answer) => JSON.parse(answer));

export class Contenders {
  #shop;
  #peers = [];

  constructor(shop) {
    this.#shop = shop;
  }

  /** Runs bench/peers/NAME.mjs over the shop's store, and returns what it reports once it listens. */
  async start(name, ...args) {
    const peer = fork(new URL(`peers/${name}.mjs`, import.meta.url), args, this.#shop.processOptions);
    this.#peers.push(peer);
    const [address] = await Promise.race([
      once(peer, 'message'),
      once(peer, 'exit').then(() => assert.fail(`${name} exited.`)),
    ]);
    pin(peer.pid, '0');
    return address;
  }

  /** The URLs of Apollo Gateway and Hive Gateway, over our own schemas on stock Apollo Server. */
  async startGateways() {
    const subgraphs = JSON.stringify(await this.start('stock-subgraphs'));
    return Promise.all([this.start('apollo-gateway', subgraphs), this.start('hive-gateway', subgraphs)]);
  }

  /** Requests a second, for the shop and then for each URL. They must first give equal answers to a sample. */
  async race(rounds, others, requests) {
    const urls = [this.#shop.url, ...others];
    pin(this.#shop.pid, '0');
    pin(process.pid, '1');
    const sample = requests.slice(0, 25);
    const expected = parsed(await answersOf(urls[0], sample));
    assert.ok(expected.some(({ data }) => data.findItemsByKeyword.items.some(({ article }) => article)));
    for (const url of others) assert.deepEqual(parsed(await answersOf(url, sample)), expected);

    console.error(`Warming up Storegraph at ${urls[0]}.`);
    for (const url of urls) await throughput(url, requests, WARM_UP_SECONDS);
    const samples = await interleave(
      rounds,
      urls.map((url) => () => throughput(url, requests, SECONDS)),
    );
    pin(process.pid, `0-${availableParallelism() - 1}`);
    return samples;
  }

  stop() {
    for (const peer of this.#peers.splice(0)) peer.kill('SIGKILL');
  }
}
