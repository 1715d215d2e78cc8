import {
  type DocumentNode,
  type ExecutionResult,
  execute,
  type GraphQLSchema,
  getOperationAST,
  Kind,
  type SelectionSetNode,
  type VariableNode,
  valueFromASTUntyped,
  visit,
} from 'graphql';
import { type CompiledQuery, compileQuery, isCompiledQuery } from 'graphql-jit';
import { LRUCache } from 'lru-cache';
import { merged } from '../merged.js';
import { fragmentsIn } from './fragments.js';

type Variables = Readonly<Record<string, unknown>>;

export type Run = (
  context: unknown,
  variables: Variables,
  rootValue?: unknown,
) => ExecutionResult | Promise<ExecutionResult>;

/** Makes a valid operation ready to run many times. */
export type Runner = (schema: GraphQLSchema, document: DocumentNode, operationName?: string) => Run;

/** Runs by graphql-js, and so suits any schema. */
export const interpreted: Runner =
  (schema, document, operationName) => (contextValue, variableValues, rootValue) =>
    execute({ schema, document, operationName, contextValue, variableValues, rootValue });

/** graphql-jit lets a `@skip` or `@include` in one use of a fragment decide for its other uses too. */
function hasDirectives(document: DocumentNode): boolean {
  let found = false;
  visit(document, {
    Directive() {
      found = true;
    },
  });
  return found;
}

/** Where one of these is not given, as in `{ title: $title }`, graphql-jit makes null of what was left out. */
function variablesInInputFields(document: DocumentNode): VariableNode[] {
  const variables: VariableNode[] = [];
  visit(document, {
    ObjectField({ value }) {
      if (value.kind === Kind.VARIABLE) variables.push(value);
    },
  });
  return variables;
}

/** graphql-jit ignores the default of a variable that is not nullable, as in `$limit: Int! = 20`. */
function defaultsOf(document: DocumentNode, operationName?: string): Variables {
  const definitions = getOperationAST(document, operationName)?.variableDefinitions ?? [];
  return Object.fromEntries(
    definitions.flatMap(({ variable, defaultValue }) =>
      defaultValue ? [[variable.name.value, valueFromASTUntyped(defaultValue)]] : [],
    ),
  );
}

/** The fields of a valid document, with its fragments expanded. */
function countFields(document: DocumentNode): number {
  const fragments = fragmentsIn(document);
  const counted = new Map<SelectionSetNode, number>();

  function count(set: SelectionSetNode | undefined): number {
    if (!set) return 0;
    const sum =
      counted.get(set) ??
      set.selections.reduce((before, node) => {
        if (node.kind === Kind.FRAGMENT_SPREAD)
          return before + count(fragments.get(node.name.value)?.selectionSet);
        return before + (node.kind === Kind.FIELD ? 1 : 0) + count(node.selectionSet);
      }, 0);
    counted.set(set, sum);
    return sum;
  }
  return document.definitions.reduce(
    (sum, node) => sum + (node.kind === Kind.OPERATION_DEFINITION ? count(node.selectionSet) : 0),
    0,
  );
}

/** Compiling takes about 0.2 ms for each field, and cannot be interrupted. */
const MAX_FIELDS_TO_COMPILE = 1000;

/** Compiled code takes about 4 KB for each field, so this is some 80 MB. */
export const MAX_COMPILED_FIELDS = 20_000;

interface Code {
  query?: CompiledQuery['query'];
}

/**
 * Bounds the compiled code of the whole process, whichever caches hold the operations. One that has lost its code
 * is compiled again when it next runs. The references are weak, so that a dropped operation is freed at once.
 */
const residentCode = new LRUCache<WeakRef<Code>, true>({
  maxSize: MAX_COMPILED_FIELDS,
  dispose(_, reference) {
    const code = reference.deref();
    if (code) code.query = undefined;
  },
});

/**
 * Runs by graphql-jit, which is about twice as fast, and leaves to graphql-js the operations that it gets wrong.
 * It also gets custom scalars, recursive inputs and defaults of non-null input fields wrong, so the schema must
 * have none of those.
 */
export const compiled: Runner = (schema, document, operationName) => {
  const interpret = interpreted(schema, document, operationName);
  const size = countFields(document);
  if (size > MAX_FIELDS_TO_COMPILE || hasDirectives(document)) return interpret;

  const code: Code = {};
  const reference = new WeakRef(code);
  function compile(): CompiledQuery['query'] {
    const operation = compileQuery(schema, document, operationName);
    residentCode.set(reference, true, { size });
    return isCompiledQuery(operation)
      ? operation.query
      : (rootValue, context, variables) => interpret(context, variables ?? {}, rootValue);
  }

  const defaults = defaultsOf(document, operationName);
  const needed = variablesInInputFields(document).map(({ name }) => name.value);
  return (context, given, rootValue) => {
    const variables = merged(defaults, given);
    if (needed.some((name) => variables[name] === undefined)) return interpret(context, variables, rootValue);
    // Reading the entry marks it as recently used.
    residentCode.get(reference);
    code.query ??= compile();
    return code.query(rootValue, context, variables);
  };
};
