import {
  type GraphQLCompositeType,
  type GraphQLError,
  type GraphQLFormattedError,
  getNamedType,
  isCompositeType,
  Kind,
  type OperationDefinitionNode,
} from 'graphql';
import type { Caller } from '../../shared/auth/caller.js';
import { formatError } from '../../shared/graphql/local-executor.js';
import { compiled, type Run } from '../../shared/graphql/runners.js';
import type { Log } from '../../shared/log.js';
import type { ChunkedBody } from '../http/chunked-body.js';
import { collectFields, fieldDefinition, selectionSetsOf } from '../operations/fields.js';
import type { PreparedOperation } from '../operations/prepare.js';
import type { Introspect } from '../operations/response-shape.js';
import type { Execution, ItemCache } from './item-cache.js';
import type { JoinedSchema, JoinedService } from './joined-schema.js';
import { JsonWriter } from './json-writer.js';
import { type ItemPaths, splitAtItems } from './split-at-items.js';

export interface QueryResult {
  /** Undefined when the budget is spent. */
  readonly body: ChunkedBody | undefined;
  readonly errors?: readonly GraphQLFormattedError[];
}

export interface QueryExecution extends Execution {
  readonly introspect: Introspect;
  readonly log: Log;
}

/** A query that the services in this process answer between them. It is compiled when it is first run. */
export class JoinedQuery {
  readonly services: readonly JoinedService[];
  readonly #joined: JoinedSchema;
  readonly #root: GraphQLCompositeType;
  readonly #prepared: PreparedOperation;
  readonly #rootFields: readonly string[];
  #whole: Run | undefined;
  #split: { outer: Run; paths: ItemPaths } | undefined;

  /** Undefined when the operation needs any other subgraph. */
  static of(joined: JoinedSchema, prepared: PreparedOperation): JoinedQuery | undefined {
    const root = joined.schema.getQueryType();
    const { selectionSet, directives } = prepared.operation;
    const services = root && !directives?.length && joined.servicesFor(selectionSet, root);
    return root && services ? new JoinedQuery(joined, root, prepared, [...services]) : undefined;
  }

  private constructor(
    joined: JoinedSchema,
    root: GraphQLCompositeType,
    prepared: PreparedOperation,
    services: JoinedService[],
  ) {
    this.services = services;
    this.#joined = joined;
    this.#root = root;
    this.#prepared = prepared;
    this.#rootFields = [...collectFields([prepared.operation.selectionSet]).values()].map(
      ([{ name }]) => name.value,
    );
  }

  /** Whether the answer is the same for every caller in this one's scope. */
  isPublic(caller: Caller): boolean {
    const isPublicField = (name: string) =>
      this.#joined.ownerOf(this.#root.name, name)?.isPublic(name, caller) ?? true;
    return (
      this.#rootFields.every(isPublicField) &&
      this.services.every(({ isPublic }) => isPublic('_entities', caller))
    );
  }

  /** `items` is given for a public query, which reads memory alone and so can be run again. */
  async run(execution: QueryExecution, items: ItemCache | undefined): Promise<QueryResult> {
    if (items && !this.#prepared.needsShaping) {
      const result = await this.#runSplit(execution, items);
      if (result) return result;
      // An item's error may null what is around it, which only the whole query can tell.
      execution.caller.notes?.observations.splice(0);
      execution.budget.startOver();
    }
    return this.#runWhole(execution);
  }

  async #runSplit(execution: QueryExecution, items: ItemCache): Promise<QueryResult | undefined> {
    const { caller, variables, budget } = execution;
    if (!this.#split) {
      const { outer, paths } = splitAtItems(this.#joined, this.#prepared.operation, this.#root);
      this.#split = { outer: this.#compile(outer), paths };
    }
    const { data, errors } = await this.#split.outer(caller, variables);
    if (budget.refusal) return { body: undefined };

    const { writer, finish } = this.#open(errors, execution);
    writer.write(data ?? null, this.#split.paths);
    return (await items.fill(writer.slots, execution)) || budget.refusal ? finish() : undefined;
  }

  async #runWhole(execution: QueryExecution): Promise<QueryResult> {
    const { caller, variables, budget, introspect } = execution;
    this.#whole ??= this.#compile(this.#prepared.operation);
    const { data, errors } = await this.#whole(caller, variables);
    if (budget.mustYield) await budget.yield();
    if (budget.refusal) return { body: undefined };

    const { writer, finish } = this.#open(errors, execution);
    writer.write(this.#prepared.shape(data, introspect) ?? null, undefined);
    return finish();
  }

  /** Starts a body in the order that Apollo Server writes one: errors, data, extensions. */
  #open(raised: readonly GraphQLError[] | undefined, { caller, budget, log }: QueryExecution) {
    const errors = raised?.length ? raised.map((error) => this.#format(error, log)) : undefined;
    const writer = new JsonWriter(budget);
    writer.append(errors ? `{"errors":${JSON.stringify(errors)},"data":` : '{"data":');

    function finish(): QueryResult {
      const { campaign } = caller.scope;
      writer.append(campaign === undefined ? '}\n' : `,"extensions":${JSON.stringify({ campaign })}}\n`);
      return { body: budget.refusal ? undefined : writer.toBody(), errors };
    }
    return { writer, finish };
  }

  /** As Apollo Gateway passes on a subgraph's error. */
  #format(error: GraphQLError, log: Log): GraphQLFormattedError {
    const { message, path = [], extensions } = formatError(error, log);
    return {
      message,
      path: this.#prepared.clientPath(path),
      extensions: { code: 'DOWNSTREAM_SERVICE_ERROR', ...extensions, serviceName: this.#serviceAt(path) },
    };
  }

  #serviceAt(path: readonly (string | number)[]): string | undefined {
    let [type, sets] = [this.#root, [this.#prepared.operation.selectionSet]];
    let service: JoinedService | undefined;
    for (const key of path) {
      const group = typeof key === 'string' ? collectFields(sets).get(key) : undefined;
      if (!group) continue;
      const { value: name } = group[0].name;
      service = this.#joined.ownerOf(type.name, name) ?? service;
      const inner = getNamedType(fieldDefinition(type, name)?.type);
      if (!isCompositeType(inner)) break;
      [type, sets] = [inner, selectionSetsOf(group)];
    }
    return service?.name;
  }

  #compile(operation: OperationDefinitionNode): Run {
    return compiled(this.#joined.schema, { kind: Kind.DOCUMENT, definitions: [operation] });
  }
}
