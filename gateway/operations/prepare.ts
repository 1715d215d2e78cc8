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
import { joinCounter } from './joins.js';
import { normalizeOperation, type Variables } from './normalize.js';
import { type PlannerOperation, plannerOperation } from './planner-operation.js';
import type { ReservedNames } from './reserved-names.js';
import { responseShape, type Shape } from './response-shape.js';

export interface ValidOperation {
  readonly source: string;
  readonly queryHash: string;
  readonly document: DocumentNode;
  readonly operation: OperationDefinitionNode;
}

export interface PreparedOperation extends PlannerOperation {
  /** Stands for the operation and the values of its conditions. */
  readonly key: string;
  readonly document: DocumentNode;
  readonly joins: number;
  readonly shape: Shape;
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
  const countJoins = joinCounter(supergraph);

  return ({ source, queryHash, document, operation }, variables) => {
    const conditions = (operation.variableDefinitions ?? [])
      .filter(({ type }) => getNamedType(typeFromAST(schema, type)) === GraphQLBoolean)
      .map(({ variable }) => String(variables[variable.name.value])[0]);
    const key = `${queryHash} ${operation.name?.value ?? ''} ${conditions.join('')}`;
    const known = cache.get(key);
    if (known) return known;

    const normalized = normalizeOperation(schema, document, operation, variables);
    const planned = plannerOperation(normalized, names);
    const prepared: PreparedOperation = {
      ...planned,
      key,
      document: { kind: Kind.DOCUMENT, definitions: [planned.operation] },
      joins: countJoins(planned.operation),
      shape: responseShape(schema, names, [normalized.selectionSet]),
    };
    cache.set(key, prepared, { size: Math.max(source.length, 8 * planned.fieldCount) });
    return prepared;
  };
}
