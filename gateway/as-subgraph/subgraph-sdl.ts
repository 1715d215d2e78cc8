import { type GraphQLSchema, Kind, parse, print, printSchema, visit } from 'graphql';

const keyDirective = (fields: string) => {
  const [type] = parse(`type Item @key(fields: "${fields}")`).definitions;
  return type?.kind === Kind.OBJECT_TYPE_DEFINITION ? (type.directives ?? []) : [];
};

/**
 * The public schema as a subgraph's, with `Item` as its entity. It links no federation version, so both versions
 * compose it, and its other types can be shared. Federation 1 wants a service that extends `Item` to repeat one of
 * these keys to the letter, and allows the bare one. Federation 2 refuses that.
 */
export function subgraphSdl(apiSchema: GraphQLSchema, withBareKey: boolean): string {
  const directives = [...keyDirective('itemId { id code }'), ...(withBareKey ? keyDirective('itemId') : [])];
  return print(
    visit(parse(printSchema(apiSchema)), {
      ObjectTypeDefinition(node) {
        if (node.name.value === apiSchema.getSubscriptionType()?.name) return null;
        return node.name.value === 'Item' ? { ...node, directives } : false;
      },
    }),
  );
}
