import type { ApolloServerPlugin } from '@apollo/server';
import { GraphQLError, OperationTypeNode } from 'graphql';
import type { Sender } from '../../shared/auth/caller.js';
import { quote } from '../../shared/errors.js';
import type { GraphContext } from './data-source.js';

const badRequest = (code: string, message: string) =>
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
          throw badRequest('OPERATION_RESOLUTION_FAILURE', message);
        }
        if (operation.operation === OperationTypeNode.SUBSCRIPTION) {
          throw badRequest('GRAPHQL_VALIDATION_FAILED', 'The graph has no subscriptions.');
        }
        if (!schema.getRootType(operation.operation)) {
          throw badRequest('GRAPHQL_VALIDATION_FAILED', `The graph has no ${operation.operation}s.`);
        }
      },
    }),
  };
}

/** Puts the id of the campaign that is served into the answer's `extensions`. */
export function nameCampaign<S extends Sender>(): ApolloServerPlugin<GraphContext<S>> {
  return {
    async requestDidStart({ contextValue }) {
      const { campaign } = contextValue.sender.scope;
      if (campaign === undefined) return;
      return {
        async willSendResponse({ response: { body } }) {
          if (body.kind === 'single')
            body.singleResult.extensions = { ...body.singleResult.extensions, campaign };
        },
      };
    },
  };
}
