import { wrapSchema } from '@graphql-tools/wrap';
import {
  buildClientSchema,
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  getIntrospectionQuery,
  type IntrospectionQuery,
  print,
} from 'graphql';
import type { Sender } from '../../shared/auth/caller.js';
import { StoregraphError } from '../../shared/errors.js';
import type { Executor, GraphRequest } from '../../shared/graphql/executor.js';

interface Delegation extends Omit<GraphRequest, 'query'> {
  readonly document: DocumentNode;
  readonly context?: Sender;
}

const INTROSPECTION = { query: getIntrospectionQuery() };

const isIntrospection = (data: unknown): data is IntrospectionQuery =>
  typeof data === 'object' && data !== null && '__schema' in data;

function delegatingSchema(introspection: IntrospectionQuery, execute: Executor<Sender>): GraphQLSchema {
  return wrapSchema<Sender>({
    schema: buildClientSchema(introspection),
    async executor<Data>({ document, variables, operationName, context }: Delegation) {
      if (!context) throw new Error('A remote extension was called without a context.');
      const { data, errors } = await execute({ query: print(document), variables, operationName }, context);
      return {
        // graphql-tools lets its caller name the type of the data, which no executor can check.
        data: data as Data,
        errors: errors?.map(
          ({ message, path, extensions }) => new GraphQLError(message, { path, extensions }),
        ),
      };
    },
  });
}

/** Returns a function that introspects a plain GraphQL server. Its result is one object until the schema changes. */
export function remoteSchemaOf(
  peer: string,
  execute: Executor<Sender>,
): (sender: Sender) => Promise<GraphQLSchema> {
  let last: { text: string; schema: GraphQLSchema } | undefined;

  return async (sender) => {
    const { data, errors } = await execute(INTROSPECTION, sender);
    if (!isIntrospection(data)) {
      throw new StoregraphError('UPSTREAM_FAILED', `${peer} cannot be introspected: ${errors?.[0]?.message}`);
    }
    const text = JSON.stringify(data);
    if (last?.text !== text) last = { text, schema: delegatingSchema(data, execute) };
    return last.schema;
  };
}
