import type { ApolloServerPlugin } from '@apollo/server';
import { GraphQLError, OperationTypeNode } from 'graphql';
import { quote } from '../../shared/errors.js';

const mistake = (code: string, message: string) =>
  new GraphQLError(message, { extensions: { code, http: { status: 400 } } });

/** A request must pick an operation of a kind that the graph has. Apollo Gateway would report a 500 otherwise. */
export function requireOperation(): ApolloServerPlugin {
  return {
    requestDidStart: async () => ({
      async didResolveOperation({ operation, schema, request: { operationName } }) {
        if (!operation) {
          const message = operationName
            ? `The document has no operation named ${quote(operationName)}.`
            : 'The document has several operations, so operationName must name one.';
          throw mistake('OPERATION_RESOLUTION_FAILURE', message);
        }
        if (operation.operation === OperationTypeNode.SUBSCRIPTION) {
          throw mistake(
            'GRAPHQL_VALIDATION_FAILED',
            'The graph has no subscriptions. Poll with a query instead.',
          );
        }
        if (!schema.getRootType(operation.operation)) {
          throw mistake('GRAPHQL_VALIDATION_FAILED', `The graph has no ${operation.operation}s.`);
        }
      },
    }),
  };
}
