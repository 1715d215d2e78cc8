import pg from 'pg';
import { messageOf, systemCodeOf } from '../../errors.js';
import type { Log } from '../../log.js';
import { type Route, routesFor } from './routes.js';
import { choiceOf, ignoredIn, parsePostgresUrl } from './url.js';

const TARGETS = ['any', 'read-write', 'read-only', 'primary', 'standby', 'prefer-standby'] as const;
type Target = (typeof TARGETS)[number];

const NO_TLS = 'The server does not support SSL connections';
/** The SQLSTATE of a refusal by pg_hba.conf, which may have another rule for another transport. */
const NOT_AUTHORIZED = '28000';

class UnsuitableServer extends Error {}

async function requireTarget(client: pg.ClientBase, target: Target): Promise<void> {
  if (target === 'any' || target === 'prefer-standby') return;
  const { rows } = await client.query(`select
    case current_setting('transaction_read_only') when 'on' then 'read-only' else 'read-write' end as access,
    case when pg_is_in_recovery() then 'standby' else 'primary' end as role`);
  if (![rows[0]?.access, rows[0]?.role].includes(target))
    throw new UnsuitableServer(`the server is not ${target}.`);
}

async function probe({ config }: Route, target: Target): Promise<void> {
  const client = new pg.Client({ ...config, query_timeout: config.connectionTimeoutMillis }).on(
    'error',
    () => {},
  );
  try {
    await client.connect();
    await requireTarget(client, target);
    const { rows } = await client.query('show server_encoding');
    const encoding = rows[0]?.server_encoding;
    if (encoding !== 'UTF8') throw new UnsuitableServer(`its encoding is ${encoding}. Create it with UTF8.`);
  } catch (error) {
    // A name with several addresses fails with an error for each, and no message of its own.
    throw error instanceof AggregateError ? error.errors[0] : error;
  } finally {
    await client.end();
  }
}

/** Whether another transport to the same host could fare better. */
function dependsOnTransport(error: unknown): boolean {
  if (error instanceof pg.DatabaseError) return error.code === NOT_AUTHORIZED;
  const isUnreachable = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E\w+UNREACH|ETIMEDOUT)$/.test(
    systemCodeOf(error) ?? '',
  );
  return !(error instanceof UnsuitableServer || isUnreachable || messageOf(error) === 'timeout expired');
}

/** What a URL asks for. It throws for a mistake in the URL, and connects to nothing. */
export function readPostgresUrl(url: string) {
  const parameters = parsePostgresUrl(url, process.env);
  // Storegraph writes, so among several hosts a standby is of no use unless it is asked for.
  const hasSeveral = [parameters.host, parameters.hostaddr].some((list) => list?.includes(','));
  const target = choiceOf(parameters, 'target_session_attrs', TARGETS) ?? (hasSeveral ? 'read-write' : 'any');
  return { hosts: routesFor(parameters), target, ignored: ignoredIn(parameters) };
}

/** Connects without a pool, so that an operator reads the real cause of a failure. */
async function firstRoute(hosts: readonly Route[][], target: Target): Promise<Route> {
  if (target === 'prefer-standby') return firstRoute(hosts, 'standby').catch(() => firstRoute(hosts, 'any'));
  const failures: string[] = [];
  for (const routes of hosts) {
    const causes = new Set<string>();
    for (const route of routes) {
      try {
        return await probe(route, target).then(() => route);
      } catch (error) {
        causes.add(messageOf(error));
        if (!dependsOnTransport(error)) break;
      }
    }
    if (causes.size > 1) causes.delete(NO_TLS);
    failures.push(`${hosts.length > 1 ? `${routes[0]?.address}: ` : ''}${[...causes].join('; ')}`);
  }
  throw new Error(failures.join('; '));
}

/** The server that a URL leads to. All connections take one route, until that fails. */
export interface Server {
  /** For the next connection. */
  config(): pg.ClientConfig;
  /** Refuses a new connection to a server whose role has changed, as in a switchover. */
  admit(client: pg.ClientBase): Promise<void>;
  /** Looks for a working route in the background, after a connection has failed. */
  relocate(): void;
}

export async function locateServer(url: string, log: Log): Promise<Server> {
  const { hosts, target, ignored } = readPostgresUrl(url);
  if (ignored.length > 0)
    log.warn({ parameters: ignored }, 'These parameters of DATABASE_URL have no effect');
  let route = await firstRoute(hosts, target);
  if (route.warning) log.warn(route.warning);
  let isSearching = false;

  async function relocate(): Promise<void> {
    // No downgrade: whoever can break a verified connection must not get an unverified one in its place.
    const allowed = hosts.map((routes) => routes.filter((it) => it.isVerified || !route.isVerified));
    const found = await firstRoute(allowed, target);
    if (found === route) return;
    route = found;
    log.warn({ address: route.address }, route.warning ?? 'Reconnected to the database by another route');
  }

  return {
    config: () => route.config,
    admit: (client) => requireTarget(client, target),
    relocate() {
      if (hosts.flat().length === 1 || isSearching) return;
      isSearching = true;
      // The call that failed has reported the outage, and the next one starts another search.
      relocate()
        .catch(() => {})
        .finally(() => {
          isSearching = false;
        });
    },
  };
}
