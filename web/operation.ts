/** A GraphQL operation, as `npm run generate` writes it from a `.graphql` file. */
export interface Operation<Result, Variables> {
  readonly text: string;
  /** Never set: a phantom field that carries the types. */
  readonly types?: (variables: Variables) => Result;
}
