import {
  type DocumentNode,
  type GraphQLFormattedError,
  type GraphQLLeafType,
  GraphQLList,
  type GraphQLNamedType,
  type GraphQLOutputType,
  type GraphQLSchema,
  GraphQLUnionType,
  getNamedType,
  getOperationAST,
  isCompositeType,
  isLeafType,
  isListType,
  isNonNullType,
  Kind,
  parse,
  type SelectionSetNode,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { quote } from '../../shared/errors.js';
import type { GraphResult } from '../../shared/graphql/executor.js';
import { fragmentsIn } from '../../shared/graphql/fragments.js';
import { fieldDefinition, responseKey } from '../operations/fields.js';

/** By response key. Fields that share a key have one shape, whichever type condition they are under. */
type Expected = Map<
  string,
  { readonly name: string; readonly type: GraphQLOutputType; readonly inner: Expected }
>;

const ENTITIES = new GraphQLList(new GraphQLUnionType({ name: '_Entity', types: [] }));

/** A subgraph that gets one field wrong tends to get it wrong in every item. */
const MAX_ERRORS = 100;

function expectedOf(schema: GraphQLSchema, document: DocumentNode): Expected {
  const fragments = fragmentsIn(document);

  function add(
    expected: Expected,
    set: SelectionSetNode | undefined,
    parent?: GraphQLNamedType | null,
  ): void {
    if (!set || !isCompositeType(parent)) return;
    for (const node of set.selections) {
      if (node.kind === Kind.FIELD) {
        const name = node.name.value;
        const type = name === '_entities' ? ENTITIES : fieldDefinition(parent, name)?.type;
        if (!type) continue;
        const field = expected.get(responseKey(node)) ?? {
          name: `${parent}.${name}`,
          type,
          inner: new Map(),
        };
        expected.set(responseKey(node), field);
        add(field.inner, node.selectionSet, getNamedType(type));
      } else {
        const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
        const condition = fragment?.typeCondition && schema.getType(fragment.typeCondition.name.value);
        add(expected, fragment?.selectionSet, condition ?? parent);
      }
    }
  }

  const expected: Expected = new Map();
  const operation = getOperationAST(document);
  if (operation) add(expected, operation.selectionSet, schema.getRootType(operation.operation));
  return expected;
}

function isLeafOf(type: GraphQLLeafType, value: unknown): boolean {
  try {
    type.parseValue(value);
    return true;
  } catch {
    return false;
  }
}

/** Checks a subgraph's answer to a query against the types of its fields. */
export type CheckValues = (subgraph: string, query: string, result: GraphResult) => GraphResult;

/**
 * A value of the wrong type is replaced by null and reported, as is a null where none may be. Apollo Gateway would
 * keep both out of `errors`, and fail the whole answer over a list or an object that is none.
 */
export function valueChecker(supergraph: GraphQLSchema): CheckValues {
  const expectations = new LRUCache<string, Expected>({
    maxSize: 1_000_000,
    sizeCalculation: (_, query) => query.length,
    memoMethod: (query) => expectedOf(supergraph, parse(query, { noLocation: true })),
  });

  return (subgraph, query, result) => {
    const errors: GraphQLFormattedError[] = [];
    const path: (string | number)[] = [];

    function report(what: string, field: string): null {
      const message = `The subgraph ${quote(subgraph)} gave ${what} for ${field}.`;
      if (errors.length < MAX_ERRORS)
        errors.push({ message, path: [...path], extensions: { code: 'UPSTREAM_FAILED' } });
      return null;
    }

    function checkMember(
      holder: object,
      key: string | number,
      type: GraphQLOutputType,
      field: string,
      inner: Expected,
    ) {
      path.push(key);
      Reflect.set(holder, key, checked(Reflect.get(holder, key), type, field, inner));
      path.pop();
    }

    function checkFields(object: object, expected: Expected): object {
      for (const [key, { name, type, inner }] of expected)
        if (Object.hasOwn(object, key)) checkMember(object, key, type, name, inner);
      return object;
    }

    function checked(value: unknown, type: GraphQLOutputType, field: string, inner: Expected): unknown {
      if (isNonNullType(type))
        return value === null ? report('null', field) : checked(value, type.ofType, field, inner);
      if (value === null) return null;
      if (isLeafType(type))
        return isLeafOf(type, value) ? value : report(`a value that is no ${type}`, field);
      if (isListType(type)) {
        if (!Array.isArray(value)) return report('a value that is no list', field);
        for (const index of value.keys()) checkMember(value, index, type.ofType, field, inner);
        return value;
      }
      const isObject = typeof value === 'object' && !Array.isArray(value);
      return isObject ? checkFields(value, inner) : report('a value that is no object', field);
    }

    if (result.data) checkFields(result.data, expectations.memo(query));
    return errors.length === 0 ? result : { ...result, errors: [...(result.errors ?? []), ...errors] };
  };
}
