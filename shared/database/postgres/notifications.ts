import pg from 'pg';
import { repeat, type Stop } from '../../async/periodic-task.js';
import type { Log } from '../../log.js';
import type { Queries } from '../tables.js';
import type { Server } from './server.js';

const CHANNEL = 'storegraph_changes';
const RENEW_MS = 2000;

const notifying = new WeakSet<Queries>();

export function notify(transaction: Queries): void {
  notifying.add(transaction);
}

/** The statement to send along with the transaction's COMMIT, which saves a round trip under the lock. */
export const pendingNotification = (transaction: Queries): string | undefined =>
  notifying.has(transaction) ? `notify ${CHANNEL}` : undefined;

/** Runs LISTEN on a dedicated connection, and reconnects when that fails. */
export function watch(server: Server, wake: () => void, log: Log): Stop {
  let client: pg.Client | undefined;

  async function disconnect(): Promise<void> {
    await client?.end();
    client = undefined;
  }

  /** Repeating LISTEN is harmless, and serves as a heartbeat that finds a half-open connection. */
  async function listen(): Promise<void> {
    try {
      if (!client) {
        client = new pg.Client({ ...server.config(), query_timeout: 10_000 });
        await client
          .on('error', () => {})
          .on('notification', wake)
          .connect();
        await server.admit(client);
      }
      await client.query(`listen ${CHANNEL}`);
    } catch (error) {
      await disconnect();
      throw error;
    }
  }

  // A failure of the first attempt is reported by the second.
  const first = listen().catch(() => {});
  const stop = repeat({ name: 'listen for changes', everyMs: RENEW_MS, run: () => first.then(listen) }, log);
  return async () => {
    await Promise.all([first, stop()]);
    await disconnect();
  };
}
