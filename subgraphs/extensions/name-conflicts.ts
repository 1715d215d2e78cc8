import {
  type DocumentNode,
  type GraphQLSchema,
  isCompositeType,
  isIntrospectionType,
  isObjectType,
  isScalarType,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  printType,
} from 'graphql';

const ROOTS = ['Query', 'Mutation'];

/** What a schema lays claim to: its types, and its root fields as `Query.name`. */
export type Claims = ReadonlyMap<string, { readonly definition?: string }>;

/** Equal scalars, enums and inputs can be shared, since they have no resolvers to lose. */
export function claimsOf(schema: GraphQLSchema): Claims {
  const claims = new Map<string, { definition?: string }>();
  for (const type of Object.values(schema.getTypeMap())) {
    if (isIntrospectionType(type)) continue;
    if (ROOTS.includes(type.name) && isObjectType(type)) {
      for (const field of Object.keys(type.getFields())) claims.set(`${type.name}.${field}`, {});
    } else if (isCompositeType(type)) claims.set(type.name, {});
    else claims.set(type.name, { definition: isScalarType(type) ? 'scalar' : printType(type) });
  }
  return claims;
}

/** The claims of federated SDL, which shares nothing. */
export function claimsInSdl({ definitions }: DocumentNode): Claims {
  const names = definitions.flatMap((node) => {
    if (!isTypeDefinitionNode(node) && !isTypeExtensionNode(node)) return [];
    const type = node.name.value;
    if (!ROOTS.includes(type) || !('fields' in node)) return type;
    return node.fields?.map(({ name }) => `${type}.${name.value}`) ?? [];
  });
  return new Map([...names, '_Service', 'Query._service', 'Query._entities'].map((name) => [name, {}]));
}

/** What both lay claim to. mergeSchemas would let the later one win without a word. */
export function clashesBetween(first: Claims, second: Claims): string[] {
  return [...second]
    .filter(
      ([name, { definition }]) =>
        first.has(name) && (!definition || definition !== first.get(name)?.definition),
    )
    .map(([name]) => name);
}
