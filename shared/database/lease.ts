// A lease is a lock with an expiry, kept in a row, so that a process that dies does not hold it for ever.
// - Work of unknown length (an import, a feed job, being a replica) stores a `Lease` and renews it.
// - One call with a timeout (a webhook, a payment) stores only `leaseUntil`, and never renews it.
import { hostname } from 'node:os';
import type { UpdateResult } from 'kysely';
import { repeat, type Stop } from '../async/periodic-task.js';
import { StoregraphError, systemCodeOf } from '../errors.js';
import type { Log } from '../log.js';

/** The columns of a renewable lease. */
export interface Lease {
  /** Unique to each acquisition, so it serves as the fencing token. */
  holder: string;
  host: string;
  pid: number;
  expires_at: number;
}

const LEASE_MS = 20_000;
const RENEW_MS = LEASE_MS / 5;

/** The expiry of a lease that is taken now. */
export const leaseUntil = (durationMs: number): number => Date.now() + durationMs;

export const isHeld = (expiresAt: number): boolean => expiresAt >= Date.now();

/** The columns to write when this process acquires or renews a lease. */
export function leaseFor(holder: string): Lease {
  return { holder, host: hostname(), pid: process.pid, expires_at: leaseUntil(LEASE_MS) };
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCodeOf(error) !== 'ESRCH';
  }
}

/** A lease also expires at once when its holder ran on this host and has died. */
export function isExpired({ host, pid, expires_at }: Lease): boolean {
  return !isHeld(expires_at) || (host === hostname() && !isRunning(pid));
}

/** The heartbeat: calls `renew` often enough that a few missed renewals do not lose the lease. */
export function keepRenewing(name: string, renew: () => Promise<unknown>, log: Log): Stop {
  return repeat({ name, everyMs: RENEW_MS, run: renew }, log);
}

/**
 * Fencing: `update` has the holder in its WHERE clause, and matches no row once another process has the lease.
 * This then throws, which rolls back the transaction, so a stalled holder can commit nothing.
 */
export async function fencedUpdate(
  update: { executeTakeFirst(): Promise<UpdateResult> },
  lostMessage: string,
): Promise<void> {
  const { numUpdatedRows } = await update.executeTakeFirst();
  if (numUpdatedRows > 0) return;
  throw new StoregraphError('CONFLICT', lostMessage);
}
