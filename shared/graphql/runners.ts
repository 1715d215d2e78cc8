import {
  type DocumentNode,
  type ExecutionResult,
  execute,
  type GraphQLSchema,
  getOperationAST,
  Kind,
  type VariableNode,
  valueFromASTUntyped,
  visit,
} from 'graphql';
import { compileQuery, isCompiledQuery } from 'graphql-jit';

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

/**
 * Runs by graphql-jit, which is about twice as fast, and leaves to graphql-js the operations that it gets wrong.
 * It also gets custom scalars, recursive inputs and defaults of non-null input fields wrong, so the schema must
 * have none of those.
 */
export const compiled: Runner = (schema, document, operationName) => {
  const interpret = interpreted(schema, document, operationName);
  if (hasDirectives(document)) return interpret;
  const operation = compileQuery(schema, document, operationName);
  if (!isCompiledQuery(operation)) return interpret;

  const defaults = defaultsOf(document, operationName);
  const needed = variablesInInputFields(document).map(({ name }) => name.value);
  return (context, given, rootValue) => {
    const variables = { ...defaults, ...given };
    const isComplete = needed.every((name) => variables[name] !== undefined);
    return isComplete
      ? operation.query(rootValue, context, variables)
      : interpret(context, variables, rootValue);
  };
};
