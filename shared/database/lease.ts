import { hostname } from 'node:os';
import { systemCodeOf } from '../errors.js';

/** A process's hold on some work, as it is stored. It lapses unless it is renewed. */
export interface Claim {
  holder: string;
  host: string;
  pid: number;
  expires_at: number;
}

const CLAIM_MS = 20_000;
export const RENEW_CLAIM_MS = CLAIM_MS / 5;

export function claimFor(holder: string): Claim {
  return { holder, host: hostname(), pid: process.pid, expires_at: Date.now() + CLAIM_MS };
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCodeOf(error) !== 'ESRCH';
  }
}

/** The death of a process on this host shows at once; any other has to run out of time. */
export function isAbandoned({ host, pid, expires_at }: Claim): boolean {
  return expires_at < Date.now() || (host === hostname() && !isRunning(pid));
}
