import { hash } from 'node:crypto';
import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  getOperationAST,
  getVariableValues,
  OperationTypeNode,
  parse,
  validate,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Caller } from '../../shared/auth/caller.js';
import { Budget, type BudgetLimits } from '../../shared/graphql/budget.js';
import { useBudget } from '../../shared/graphql/metering.js';
import { takeNotes } from '../../shared/graphql/public-reads.js';
import type { Platform } from '../../shared/platform.js';
import { itemCacheSettings } from '../cache/settings.js';
import type { GraphAnswer } from '../graph/federated-graph.js';
import type { FieldGroup } from '../operations/fields.js';
import { introspect } from '../operations/introspection.js';
import type { Variables } from '../operations/normalize.js';
import { operationPreparer, type PreparedOperation } from '../operations/prepare.js';
import { ReservedNames } from '../operations/reserved-names.js';
import { ItemCache } from './item-cache.js';
import { JoinedQuery } from './joined-query.js';
import { JoinedSchema, type JoinedService } from './joined-schema.js';
import type { QueryRequest } from './query-request.js';

interface ValidDocument {
  readonly document: DocumentNode;
  readonly queryHash: string;
}

/** A parsed document takes about a hundred bytes for each character of its text. */
const DOCUMENT_BOUNDS = { max: 1000, maxSize: 300_000 };

/**
 * Answers a query whose every field belongs to the built-in services in this process: in one compiled execution,
 * with no query plan or entity call. It declines anything else, invalid requests included, and Apollo answers that.
 * One instance serves one version of the supergraph.
 */
export class JoinedGraph {
  readonly apiSchema: GraphQLSchema;
  readonly #platform: Platform;
  readonly #joined: JoinedSchema;
  readonly #items: ItemCache | undefined;
  readonly #prepare: ReturnType<typeof operationPreparer>;
  readonly #queries = new WeakMap<PreparedOperation, JoinedQuery | undefined>();
  readonly #documents = new LRUCache<string, ValidDocument | 'declined'>({
    ...DOCUMENT_BOUNDS,
    sizeCalculation: (_, text) => text.length + 1,
    memoMethod: (text) => this.#validate(text),
  });

  constructor(
    apiSchema: GraphQLSchema,
    supergraph: GraphQLSchema,
    services: readonly JoinedService[],
    platform: Platform,
  ) {
    const { config } = platform;
    const itemCache = config.get(itemCacheSettings);
    this.apiSchema = apiSchema;
    this.#platform = platform;
    this.#joined = new JoinedSchema(apiSchema, supergraph, services);
    this.#items = itemCache ? new ItemCache(this.#joined, config, itemCache.megabytes) : undefined;
    // With no planner, an alias may have a field's name.
    this.#prepare = operationPreparer(apiSchema, supergraph, new ReservedNames());
  }

  /** Gives a function that runs the request, or undefined if it is declined. A spent budget is thrown. */
  accept(
    request: QueryRequest,
  ): ((caller: Caller, limits: BudgetLimits) => Promise<GraphAnswer>) | undefined {
    const valid = this.#documents.get(request.text) ?? this.#documents.memo(request.text);
    if (valid === 'declined') return undefined;
    const operation = getOperationAST(valid.document, request.operationName);
    if (operation?.operation !== OperationTypeNode.QUERY) return undefined;
    const { coerced } = getVariableValues(
      this.apiSchema,
      operation.variableDefinitions ?? [],
      request.variables,
      { maxErrors: 1 },
    );
    if (!coerced) return undefined;

    let prepared: PreparedOperation;
    try {
      prepared = this.#prepare({ source: request.text, operation, ...valid }, coerced);
    } catch (error) {
      if (error instanceof GraphQLError) return undefined;
      throw error;
    }
    if (!this.#queries.has(prepared)) this.#queries.set(prepared, JoinedQuery.of(this.#joined, prepared));
    const query = this.#queries.get(prepared);
    return query && ((caller, limits) => this.#run(query, prepared, { request, coerced, caller, limits }));
  }

  async #run(
    query: JoinedQuery,
    prepared: PreparedOperation,
    {
      request,
      coerced,
      caller,
      limits,
    }: { request: QueryRequest; coerced: Variables; caller: Caller; limits: BudgetLimits },
  ): Promise<GraphAnswer> {
    const { dataVersion, log } = this.#platform;
    const budget = new Budget(limits, caller);
    budget.reserveJoins(prepared.joins);
    if (budget.refusal) throw budget.refusal;
    useBudget(caller, budget);

    const isPublic = query.isPublic(caller);
    const before = dataVersion.current();
    const execution = {
      caller,
      budget,
      log,
      variables: prepared.variablesOf(request.variables),
      introspect: (field: FieldGroup) => introspect(this.apiSchema, field, coerced, budget),
    };
    const { body, errors } = await query.run(execution, isPublic ? this.#items : undefined);
    if (!body) throw budget.refusal;

    const subgraphMeta = takeNotes(caller, dataVersion, isPublic ? before : undefined);
    // The services share one data version, and the first is told of the observations.
    const calls = query.services.map(({ name }, index) => ({
      subgraph: name,
      result: {
        errors: errors?.some(({ extensions }) => extensions?.serviceName === name) ? errors : undefined,
        subgraphMeta: index === 0 ? subgraphMeta : { validator: subgraphMeta.validator },
      },
    }));
    return {
      status: 200,
      headers: { 'content-type': request.contentType },
      body,
      failed: errors !== undefined,
      calls,
    };
  }

  #validate(text: string): ValidDocument | 'declined' {
    try {
      const document = parse(text, { noLocation: true });
      const hasQuery = document.definitions.some(
        (node) => 'operation' in node && node.operation === OperationTypeNode.QUERY,
      );
      return hasQuery && validate(this.apiSchema, document, undefined, { maxErrors: 1 }).length === 0
        ? { document, queryHash: hash('sha256', text, 'base64url') }
        : 'declined';
    } catch (error) {
      if (error instanceof GraphQLError) return 'declined';
      throw error;
    }
  }
}
