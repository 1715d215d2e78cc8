// A TCP proxy that gives a local PostgreSQL the latencies of a managed one, and counts what passes.
// It runs on a thread of its own, which it can block for a fraction of a millisecond, as no timer can.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';

const ROUND_TRIP_MS = 0.3;
const COMMIT_MS = 2;

/** The longest that the thread sleeps before it reads its sockets again. */
const NAP_MS = 0.1;

/** The first byte of a simple query, and of the Parse message that starts an extended one. */
const STARTS_QUERY = /^[QP]/;
const TAKES_WRITE_LOCK = `pg_advisory_xact_lock(${0x53_47_52_50})`;

const COUNTS = ['roundTrips', 'commits', 'turns', 'lockedRoundTrips'];

function serve({ host, port, counts }) {
  const nap = new Int32Array(new SharedArrayBuffer(4));
  const count = (name) => counts[COUNTS.indexOf(name)]++;
  let delayed = [];

  function forwardDue() {
    const now = performance.now();
    for (const { at, server, chunk } of delayed) if (at <= now) server.write(chunk);
    delayed = delayed.filter(({ at }) => at > now);
    if (delayed.length === 0) return;
    Atomics.wait(nap, 0, 0, Math.min(NAP_MS, ...delayed.map(({ at }) => at - now)));
    setImmediate(forwardDue);
  }

  const proxy = createServer({ noDelay: true }, (client) => {
    const server = connect({ host, port, noDelay: true });
    for (const socket of [client, server]) {
      socket.on('error', () => {}).on('close', () => [client, server].map((it) => it.destroy()));
    }
    server.pipe(client);
    let at = 0;
    let holdsLock = false;
    // A chunk holds one statement, or several that are pipelined.
    client.on('data', (chunk) => {
      const text = chunk.toString('latin1');
      const commits = text.endsWith('commit\0');
      if (STARTS_QUERY.test(text)) {
        count('roundTrips');
        if (holdsLock) count('lockedRoundTrips');
      }
      if (text.includes(TAKES_WRITE_LOCK)) {
        count('turns');
        holdsLock = true;
      }
      if (commits) count('commits');
      if (commits || text.endsWith('rollback\0')) holdsLock = false;
      at = Math.max(at, performance.now() + (commits ? COMMIT_MS : ROUND_TRIP_MS));
      if (delayed.push({ at, server, chunk }) === 1) setImmediate(forwardDue);
    });
  });
  proxy.listen(0, '127.0.0.1', () => parentPort.postMessage(proxy.address().port));
}

if (!isMainThread) serve(workerData);

/** Returns the URL to use in place of `url`, and what has been counted so far. */
export async function slowPostgres(url) {
  const counts = new Int32Array(new SharedArrayBuffer(4 * COUNTS.length));
  const { hostname: host, port } = new URL(url);
  const worker = new Worker(new URL(import.meta.url), { workerData: { host, port: port || 5432, counts } });
  const [proxyPort] = await once(worker, 'message');
  return {
    url: Object.assign(new URL(url), { host: `127.0.0.1:${proxyPort}` }).href,
    counts: () => Object.fromEntries(COUNTS.map((name, index) => [name, counts[index]])),
    close: () => worker.terminate(),
  };
}
