import {
  type GraphQLCompositeType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  getArgumentValues,
  getNamedType,
  isLeafType,
} from 'graphql';
import type { Budget } from '../../shared/graphql/budget.js';
import { collectFields, type FieldGroup, fieldDefinition, selectionSetsOf, setField } from './fields.js';
import type { Variables } from './normalize.js';

/**
 * Answers `__schema` or `__type` with graphql-js's resolvers, within the operation's budget. Those resolvers are
 * shared by every schema in the process, so they cannot be wrapped as a subgraph's are.
 */
export function introspect(
  schema: GraphQLSchema,
  field: FieldGroup,
  variables: Variables,
  budget: Budget,
): unknown {
  function readerOf(parentType: GraphQLCompositeType, group: FieldGroup): (source: unknown) => unknown {
    const definition = fieldDefinition(parentType, group[0].name.value);
    if (!definition?.resolve) return () => null;
    const { resolve } = definition;
    const args = getArgumentValues(definition, group[0], variables);
    // The introspection resolvers read nothing else of it.
    const info = { schema, parentType } as GraphQLResolveInfo;
    const type = getNamedType(definition.type);
    const completeOne = isLeafType(type)
      ? (value: unknown) => type.serialize(value)
      : objectReaderOf(type, group);

    function complete(value: unknown): unknown {
      if (value === undefined || value === null) return null;
      return Array.isArray(value) ? value.map(complete) : completeOne(value);
    }
    return (source) => complete(resolve(source, args, undefined, info));
  }

  function objectReaderOf(type: GraphQLCompositeType, group: FieldGroup): (source: unknown) => unknown {
    const readers = [...collectFields(selectionSetsOf(group))].map(
      ([key, inner]) => [key, readerOf(type, inner)] as const,
    );
    return (source) => {
      if (!budget.reserve(1 + readers.length)) return null;
      const object = {};
      for (const [key, read] of readers) setField(object, key, read(source));
      return object;
    };
  }

  const queryType = schema.getQueryType();
  const answer = queryType && readerOf(queryType, field)(undefined);
  budget.receive(answer);
  return answer;
}
