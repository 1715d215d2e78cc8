import type { ApolloGateway } from '@apollo/gateway';
import {
  type ExecutionResult,
  GraphQLError,
  type GraphQLSchema,
  getVariableValues,
  OperationTypeNode,
} from 'graphql';
import type { Sender } from '../../shared/auth/caller.js';
import { ERROR_STATUS, messageOf, StoregraphError } from '../../shared/errors.js';
import type { FieldGroup } from '../operations/fields.js';
import { introspect } from '../operations/introspection.js';
import type { Variables } from '../operations/normalize.js';
import { operationPreparer, type PreparedOperation } from '../operations/prepare.js';
import { ReservedNames } from '../operations/reserved-names.js';
import type { GraphContext } from './data-source.js';

type GatewayExecutor = ApolloGateway['executor'];
type RequestContext = Parameters<GatewayExecutor>[0];
export type RunOperation = GatewayExecutor;

function refusal({ code, message }: StoregraphError): ExecutionResult {
  return {
    errors: [new GraphQLError(message, { extensions: { code, http: { status: ERROR_STATUS[code] } } })],
  };
}

/** Apollo Gateway reports a missing or unknown value in an extension, where clients do not look. */
function completionErrorsOf({ extensions }: ExecutionResult): GraphQLError[] {
  const found = extensions?.valueCompletion;
  return (Array.isArray(found) ? found : []).map(
    ({ message, path }: GraphQLError) =>
      new GraphQLError(message, { path, extensions: { code: 'UPSTREAM_FAILED' } }),
  );
}

/** Runs a valid operation through Apollo Gateway, in the form that it gets right, and within its budget. */
export function operationRunner(
  schema: GraphQLSchema,
  supergraph: GraphQLSchema,
  planAndExecute: GatewayExecutor,
): RunOperation {
  const prepare = operationPreparer(schema, supergraph, new ReservedNames(supergraph));

  function federate(
    request: RequestContext,
    prepared: PreparedOperation,
    given: Variables,
  ): Promise<ExecutionResult> {
    const { key: queryHash, document, operation } = prepared;
    const variables = prepared.variablesOf(given);
    return planAndExecute({
      ...request,
      queryHash,
      document,
      operation,
      request: { ...request.request, variables },
    });
  }

  async function run(
    request: RequestContext,
    { budget, log }: GraphContext<Sender>,
  ): Promise<ExecutionResult> {
    const { operation } = request;
    const given = request.request.variables ?? {};
    const variables = getVariableValues(schema, operation.variableDefinitions ?? [], given, {
      maxErrors: 50,
    });
    if (variables.errors) return { errors: variables.errors };

    let prepared: PreparedOperation;
    let result: ExecutionResult;
    try {
      prepared = prepare(request, variables.coerced);
    } catch (error) {
      // A condition's variable may have a default, and yet be given as null.
      if (error instanceof GraphQLError) return refusal(new StoregraphError('BAD_USER_INPUT', error.message));
      throw error;
    }
    budget.reserveJoins(prepared.joins);
    if (budget.refusal) return refusal(budget.refusal);
    try {
      if (budget.mustYield) await budget.yield();
      result = await federate(request, prepared, given);
    } catch (err) {
      log.warn({ err }, 'An operation could not be planned');
      return refusal(
        new StoregraphError('BAD_REQUEST', `The operation cannot be planned: ${messageOf(err)}`),
      );
    }

    if (budget.mustYield) await budget.yield();
    const answerIntrospection = (field: FieldGroup) => introspect(schema, field, variables.coerced, budget);
    const data = budget.refusal ? undefined : prepared.shape(result.data, answerIntrospection);
    if (budget.refusal) {
      const isMutation = operation.operation === OperationTypeNode.MUTATION;
      const { code, message } = budget.refusal;
      return refusal(
        new StoregraphError(code, isMutation ? `${message} What it changed until then stays.` : message),
      );
    }
    const errors = [...(result.errors ?? []), ...completionErrorsOf(result)].map(
      ({ message, path, extensions }) =>
        new GraphQLError(message, { path: path && prepared.clientPath(path), extensions }),
    );
    return errors.length > 0 ? { errors, data } : { data };
  }

  // Apollo Gateway has no type parameter for the context that Apollo Server hands it.
  return (request) => run(request, request.context as GraphContext<Sender>);
}
