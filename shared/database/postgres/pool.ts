import { Kysely, type PostgresCursor, type PostgresPoolClient, type PostgresQueryResult } from 'kysely';
import pg from 'pg';
import { StoregraphError, systemCodeOf } from '../../errors.js';
import { DatabaseUnavailable } from '../engine.js';
import { enablePipelining } from '../pipelining.js';
import type { Queries } from '../tables.js';
import { SqliteLikeDialect } from './dialect.js';
import type { Server } from './server.js';

/**
 * By SQLSTATE: the connection failed (08), the server lacks room (53), is stopping or cancelled the query (57),
 * has become a standby (25006), or ended a transaction that stalled (25P03).
 */
const OUTAGE = /^(08|53|57|25006|25P03)/;
const TOO_LARGE = '54000';
const IN_FAILED_TRANSACTION = '25P02';

/** An error that does not come from the server comes from the socket, or from a time limit. */
const isOutage = (error: unknown): boolean =>
  error instanceof pg.DatabaseError ? OUTAGE.test(error.code ?? '') : !(error instanceof TypeError);

const unavailable = (cause: unknown) =>
  new DatabaseUnavailable('The database is unavailable. Try again shortly.', cause);

/** An 'error' event with no listener ends the process. The next query reports the loss. */
const ignore = () => {};

/** A connection checked out of the pool. One that has failed is destroyed, not returned. */
class PooledConnection implements PostgresPoolClient {
  readonly #client: pg.PoolClient;
  #outage: StoregraphError | undefined;
  #lastFailure: unknown;

  constructor(client: pg.PoolClient) {
    this.#client = client;
  }

  query<Row>(sql: string, parameters: readonly unknown[]): Promise<PostgresQueryResult<Row>>;
  query<Row>(cursor: PostgresCursor<Row>): PostgresCursor<Row>;
  query(sql: unknown, parameters: readonly unknown[] = []): unknown {
    return this.send(String(sql), parameters);
  }

  release(discard = false): void {
    this.#client.release(discard || this.#outage !== undefined);
  }

  /** The statements of one tick leave in one write to the socket. */
  async send(sql: string, parameters: readonly unknown[]): Promise<pg.QueryResult> {
    // A rollback would only wait behind the query that timed out.
    if (this.#outage) throw this.#outage;
    const { stream } = this.#client.connection;
    stream.cork();
    process.nextTick(() => stream.uncork());
    try {
      return await this.#client.query(sql, [...parameters]);
    } catch (cause) {
      this.#lastFailure = this.#explain(cause);
      throw this.#lastFailure;
    }
  }

  #explain(cause: unknown): unknown {
    const code = systemCodeOf(cause);
    if (code === IN_FAILED_TRANSACTION) return this.#lastFailure ?? cause;
    if (code === TOO_LARGE)
      return new StoregraphError('LIMIT_EXCEEDED', 'A name or id is too long to be stored.', { cause });
    if (!isOutage(cause)) return cause;
    this.#outage ??= unavailable(cause);
    return this.#outage;
  }
}

/** Whoever made the connections ends them. */
const queriesOver = (connect: () => Promise<PostgresPoolClient>): Queries =>
  new Kysely({ dialect: new SqliteLikeDialect({ pool: { connect, end: async () => {} } }) });

/** Kysely's own `connection()` would hold each statement back until the one before is answered. */
function pipelinedQueries(connection: PooledConnection): Queries {
  const borrowed = { query: connection.query.bind(connection), release() {} };
  return enablePipelining(
    queriesOver(async () => borrowed),
    ({ sql, parameters }) => connection.send(sql, parameters),
  );
}

export interface Pool {
  /** Runs each statement on any free connection. */
  readonly db: Queries;
  /** Lends one connection for a transaction, whose statements are pipelined. */
  withConnection<T>(work: (db: Queries) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** Whatever keeps the server from answering is an UNAVAILABLE. */
export function openPool(server: Server, limits: Pick<pg.PoolConfig, 'max' | 'query_timeout'>): Pool {
  const pool = new pg.Pool({
    // A pool keeps the options that it was made with, so each client asks for the current route.
    Client: class extends pg.Client {
      constructor() {
        const config = server.config();
        super({ ...config, pipeline: true, query_timeout: config.query_timeout ?? limits.query_timeout });
      }
    },
    onConnect: (client) => server.admit(client.on('error', ignore)),
    max: limits.max,
    connectionTimeoutMillis: server.config().connectionTimeoutMillis,
    idleTimeoutMillis: 60_000,
  });
  pool.on('error', ignore);

  async function connect(): Promise<PooledConnection> {
    try {
      return new PooledConnection(await pool.connect());
    } catch (cause) {
      server.relocate();
      throw unavailable(cause);
    }
  }

  const db = queriesOver(connect);
  let closed: Promise<void> | undefined;
  return {
    db,
    async withConnection(work) {
      const connection = await connect();
      try {
        return await work(pipelinedQueries(connection));
      } finally {
        connection.release();
      }
    },
    close() {
      closed ??= db.destroy().then(() => pool.end());
      return closed;
    },
  };
}
