import {
  type DocumentNode,
  GraphQLBoolean,
  type GraphQLSchema,
  getNamedType,
  Kind,
  type OperationDefinitionNode,
  typeFromAST,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { countJoins } from './joins.js';
import { normalizeOperation, type Variables } from './normalize.js';
import { plannerOperation } from './planner-operation.js';
import type { ReservedNames } from './reserved-names.js';
import { AS_IT_IS, responseShape, type Shape } from './response-shape.js';

type ResponsePath = readonly (string | number)[];

export interface ValidOperation {
  readonly source: string;
  readonly queryHash: string;
  readonly document: DocumentNode;
  readonly operation: OperationDefinitionNode;
}

export interface PreparedOperation {
  /** What is run in place of the client's operation. */
  readonly operation: OperationDefinitionNode;
  /** Stands for the operation and the values of its conditions. */
  readonly key: string;
  readonly document: DocumentNode;
  readonly joins: number;
  /** Gives the operation's variables for the client's. */
  variablesOf(given: Variables): Variables;
  /** These two turn what the operation gives into what the client asked for. */
  readonly shape: Shape;
  clientPath(path: ResponsePath): ResponsePath;
  /** False when `shape` leaves every answer as it is. */
  readonly needsShaping: boolean;
}

/** A prepared operation takes about a hundred bytes for each character of its text. */
const CACHE_BOUNDS = { max: 1000, maxSize: 300_000 };

/** Prepares each operation once for every combination of its Boolean variables that is met. */
export function operationPreparer(
  schema: GraphQLSchema,
  supergraph: GraphQLSchema,
  names: ReservedNames,
): (valid: ValidOperation, variables: Variables) => PreparedOperation {
  const cache = new LRUCache<string, PreparedOperation>(CACHE_BOUNDS);

  return ({ source, queryHash, document, operation }, variables) => {
    const conditions = (operation.variableDefinitions ?? [])
      .filter(({ type }) => getNamedType(typeFromAST(schema, type)) === GraphQLBoolean)
      .map(({ variable }) => String(variables[variable.name.value])[0]);
    const key = `${queryHash} ${operation.name?.value ?? ''} ${conditions.join()}`;
    const known = cache.get(key);
    if (known) return known;

    const normalized = normalizeOperation(schema, document, operation, variables);
    const planned = plannerOperation(normalized, names);
    const shape = responseShape(schema, names, [normalized.selectionSet]);
    const prepared: PreparedOperation = {
      operation: planned.operation,
      key,
      document: { kind: Kind.DOCUMENT, definitions: [planned.operation] },
      joins: countJoins(supergraph, planned.operation),
      variablesOf(given) {
        const variables: Record<string, unknown> = {};
        for (const name of planned.variableNames)
          if (Object.hasOwn(given, name)) variables[names.escapeVariable(name)] = given[name];
        return variables;
      },
      shape,
      clientPath: (path) => path.map((step) => (typeof step === 'string' ? names.unescapeAlias(step) : step)),
      needsShaping: shape !== AS_IT_IS,
    };
    cache.set(key, prepared, { size: Math.max(source.length, 8 * planned.fieldCount) });
    return prepared;
  };
}
