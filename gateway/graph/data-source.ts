import type { GraphQLDataSource, GraphQLDataSourceProcessOptions } from '@apollo/gateway';
import type { Sender } from '../../shared/auth/caller.js';
import { internalError, StoregraphError } from '../../shared/errors.js';
import type { Budget } from '../../shared/graphql/budget.js';
import { type Executor, type GraphResult, refused } from '../../shared/graphql/executor.js';
import type { Log } from '../../shared/log.js';

export interface SubgraphCall {
  readonly subgraph: string;
  readonly result: GraphResult;
}

/** One client request on its way through the graph. */
export interface GraphContext<S extends Sender> {
  readonly sender: S;
  readonly budget: Budget;
  readonly log: Pick<Log, 'warn'>;
  /** Filled in as the subgraphs answer. */
  readonly calls: SubgraphCall[];
}

/** A service in another process keeps a budget of its own, and says so when that is spent. */
function limitMetIn({ data, errors: [error] = [] }: GraphResult): StoregraphError | undefined {
  if (data || error?.path || error?.extensions?.code !== 'LIMIT_EXCEEDED') return undefined;
  return new StoregraphError('LIMIT_EXCEEDED', error.message);
}

/** Apollo cannot be told to stop a plan. With the data so far emptied, the rest of it has nothing to do. */
function abandon(calls: SubgraphCall[]): GraphResult {
  for (const value of calls.flatMap(({ result }) => Object.values(result.data ?? {}))) {
    if (Array.isArray(value)) value.length = 0;
    else if (typeof value === 'object' && value !== null)
      for (const key of Object.keys(value)) Reflect.deleteProperty(value, key);
  }
  calls.length = 0;
  return {};
}

/**
 * The one way in which Apollo Gateway calls a subgraph, for root fields and entities alike. It hands on the
 * sender, which holds `connector`, `authorization` and the scope; the executor is the transport.
 */
export class ForwardingDataSource<S extends Sender> implements GraphQLDataSource<GraphContext<S>> {
  readonly #subgraph: string;
  readonly #execute: Executor<S>;

  constructor(subgraph: string, execute: Executor<S>) {
    this.#subgraph = subgraph;
    this.#execute = execute;
  }

  async process({
    request,
    context,
  }: GraphQLDataSourceProcessOptions<GraphContext<S>>): Promise<GraphResult> {
    const { query = '', variables, operationName } = request;
    const { sender, budget } = context;
    const subgraph = this.#subgraph;
    if (budget.mustYield) await budget.yield();
    if (Array.isArray(variables?.representations)) budget.reserveEntities(variables.representations.length);
    if (budget.refusal) return abandon(context.calls);

    let result: GraphResult;
    try {
      result = await this.#execute({ query, variables, operationName, budget }, sender);
      const limit = limitMetIn(result);
      if (limit) budget.stop(limit);
      if (!budget.receive(result.data)) return abandon(context.calls);
    } catch (err) {
      // A subgraph that fails costs its own fields, and the rest of the answer stands.
      if (!sender.signal?.aborted) context.log.warn({ err, subgraph }, 'A subgraph call failed');
      result = refused(err instanceof StoregraphError ? err : internalError());
    }
    context.calls.push({ subgraph, result });
    if (budget.mustYield) await budget.yield();
    return result;
  }
}
