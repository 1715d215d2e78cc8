import { existsSync } from 'node:fs';
import { isIP } from 'node:net';
import { userInfo } from 'node:os';
import type pg from 'pg';
import { resultTypes } from './dialect.js';
import { type Transport, transportsFor } from './tls.js';
import { type ConnectionParameters, choiceOf } from './url.js';

/** One host of a URL, over one transport. */
export interface Route extends Omit<Transport, 'ssl'> {
  /** The host and port, for messages. */
  readonly address: string;
  readonly config: pg.ClientConfig;
}

const DEFAULT_PORT = 5432;
const CONNECT_SECONDS = 10;

/** Where Debian and Red Hat, and then PostgreSQL itself, keep the socket. */
const SOCKET_FOLDERS = ['/var/run/postgresql', '/tmp'];

function wholeNumber(key: string, text: string | undefined, max = 2 ** 31 - 1): number | undefined {
  if (!text) return undefined;
  if (/^\d+$/.test(text) && Number(text) <= max) return Number(text);
  const hint = key === 'port' ? ' In a password, write / as %2F.' : '';
  throw new Error(`its ${key} is not a whole number up to ${max}.${hint}`);
}

function sessionConfig(parameters: ConnectionParameters): pg.ClientConfig {
  const { dbname: database, password, options, application_name, channel_binding } = parameters;
  const number = (key: string) => wholeNumber(key, parameters[key]);
  return {
    user: parameters.user ?? process.env.USER ?? userInfo().username,
    password,
    database,
    options,
    application_name,
    fallback_application_name: parameters.fallback_application_name ?? 'storegraph',
    statement_timeout: number('statement_timeout'),
    query_timeout: number('query_timeout'),
    lock_timeout: number('lock_timeout'),
    idle_in_transaction_session_timeout: number('idle_in_transaction_session_timeout'),
    enableChannelBinding: channel_binding === 'require' || channel_binding === 'prefer',
    types: resultTypes,
    connectionTimeoutMillis: (number('connect_timeout') || CONNECT_SECONDS) * 1000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
}

/** Each host with its port. No host means the local socket, and then localhost. */
function hostsIn({ host = '', hostaddr = '', port = '' }: ConnectionParameters) {
  const [names, addresses, ports] = [host.split(','), hostaddr.split(','), port.split(',')];
  const count = Math.max(names.length, addresses.length);
  if (ports.length > 1 && ports.length !== count)
    throw new Error(`it has ${ports.length} ports for ${count} hosts.`);

  return Array.from({ length: count }).flatMap((_, index) => {
    const port = wholeNumber('port', ports[ports.length > 1 ? index : 0], 65_535) ?? DEFAULT_PORT;
    const name = names[index] || addresses[index];
    if (name) return [{ name, host: addresses[index] || name, port }];
    const sockets = SOCKET_FOLDERS.filter((folder) => existsSync(`${folder}/.s.PGSQL.${port}`));
    return [...sockets, 'localhost'].map((host) => ({ name: host, host, port }));
  });
}

/** For each host in turn, the routes to try. */
export function routesFor(parameters: ConnectionParameters): Route[][] {
  const session = sessionConfig(parameters);
  const negotiation = choiceOf(parameters, 'sslnegotiation', ['postgres', 'direct']);

  return hostsIn(parameters).map(({ name, host, port }) => {
    // A Unix socket never has TLS, whatever sslmode says.
    const transports: Transport[] = host.startsWith('/')
      ? [{ ssl: false, isVerified: true }]
      : transportsFor(parameters);
    const identity = { host: name, servername: isIP(name) ? undefined : name };
    return transports.map(({ ssl, ...transport }) => {
      const security = {
        ssl: ssl && { ...ssl, ...identity },
        sslnegotiation: ssl ? negotiation : 'postgres',
      } as const;
      return { ...transport, address: `${name}:${port}`, config: { ...session, host, port, ...security } };
    });
  });
}
