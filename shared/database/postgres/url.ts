import { unescape as percentDecode } from 'node:querystring';

/** Connection parameters, by the keywords of libpq. */
export type ConnectionParameters = Readonly<Record<string, string | undefined>>;

/** What stands in for a parameter that the URL leaves out. */
const VARIABLES = {
  host: 'PGHOST',
  hostaddr: 'PGHOSTADDR',
  port: 'PGPORT',
  dbname: 'PGDATABASE',
  user: 'PGUSER',
  password: 'PGPASSWORD',
  options: 'PGOPTIONS',
  application_name: 'PGAPPNAME',
  connect_timeout: 'PGCONNECT_TIMEOUT',
  target_session_attrs: 'PGTARGETSESSIONATTRS',
  channel_binding: 'PGCHANNELBINDING',
  sslmode: 'PGSSLMODE',
  sslnegotiation: 'PGSSLNEGOTIATION',
  sslrootcert: 'PGSSLROOTCERT',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
  sslcrl: 'PGSSLCRL',
};

/** Those from `ssl` on are node-postgres's own. */
const KNOWN = new Set([
  ...Object.keys(VARIABLES),
  ...['sslpassword', 'fallback_application_name'],
  ...[
    'ssl',
    'uselibpqcompat',
    'statement_timeout',
    'lock_timeout',
    'query_timeout',
    'idle_in_transaction_session_timeout',
  ],
]);

/** The values of `ssl`, which JDBC and node-postgres have in place of `sslmode`. */
const SSL_FLAGS: ConnectionParameters = {
  true: 'require',
  1: 'require',
  false: 'disable',
  0: 'disable',
  'no-verify': 'no-verify',
};

/** The URL standard knows neither several hosts nor none. A password may hold `@`, `?` and `#` unescaped. */
const URL_PARTS = /^postgres(?:ql)?:\/\/(?:((?:(?!\?\w+=)[^/])*)@)?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/is;
const HOST_AND_PORT = /^(?:\[(.*)\]|([^:]*))(?::(.*))?$/;

function splitOnce(text: string, separator: string): [string, string] {
  const [first = '', ...rest] = text.split(separator);
  return [first, rest.join(separator)];
}

function queryParameters(query: string): [string, string][] {
  return (query.match(/[^&]+/g) ?? []).map((pair) => {
    const [key, value] = splitOnce(pair, '=');
    // To libpq a plus sign is itself. In `options` it can only be the space that a URL library has encoded.
    return [percentDecode(key), percentDecode(key === 'options' ? value.replaceAll('+', ' ') : value)];
  });
}

/** Reads a connection URI as libpq does. No message quotes it, since it may hold a password. */
export function parsePostgresUrl(url: string, env: NodeJS.ProcessEnv): ConnectionParameters {
  const parts = URL_PARTS.exec(url.trim());
  if (!parts) throw new Error('it is not a PostgreSQL URL, as in postgres://user:password@host/database.');
  const [, credentials = '', servers = '', dbname = '', query = ''] = parts;
  const [user, password] = splitOnce(credentials, ':');
  const addresses = servers.split(',').map((server) => HOST_AND_PORT.exec(server) ?? []);
  const host = addresses.map(([, bracketed, name]) => bracketed ?? name).join(',');
  const port = addresses.map(([, , , number]) => number).join(',');

  const inPlace = Object.entries({ user, password, host, port, dbname }).map(([key, it]) => [
    key,
    percentDecode(it),
  ]);
  const given = Object.fromEntries([...inPlace, ...queryParameters(query)].filter(([, value]) => value));
  const fallbacks = Object.entries(VARIABLES).map(([key, name]) => [key, env[name] || undefined]);
  const flagged = given.ssl && { sslmode: SSL_FLAGS[given.ssl] ?? 'require' };
  return { ...Object.fromEntries(fallbacks), ...flagged, ...given };
}

/** The parameters that have no effect here, such as those that a URL carries for an ORM. */
export const ignoredIn = (parameters: ConnectionParameters): string[] =>
  Object.keys(parameters).filter((key) => !KNOWN.has(key));

/** A parameter that takes one of a few words. */
export function choiceOf<Word extends string>(
  parameters: ConnectionParameters,
  key: string,
  words: readonly Word[],
): Word | undefined {
  const word = words.find((it) => it === parameters[key]);
  if (word || parameters[key] === undefined) return word;
  throw new Error(`its ${key} is not one of ${words.join(', ')}.`);
}
