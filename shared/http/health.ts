import type { Database } from '../database/database.js';

export type Health = { status: 'ok' } | { status: 'degraded'; degraded: string[] };

/** The body of /healthz. Anyone may ask for it, so it names what is in trouble and not the cause. */
export function healthOf(database: Database, troubledSubgraphs: readonly string[] = []): Health {
  const degraded = [...troubledSubgraphs, ...(database.writable() ? [] : ['database'])];
  return degraded.length > 0 ? { status: 'degraded', degraded } : { status: 'ok' };
}
