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

/** The names that a schema defines: its types, and its root fields as `Query.name`. */
export type DefinedNames = ReadonlyMap<string, { readonly definition?: string }>;

/** Equal scalars, enums and inputs can be shared, since they have no resolvers to lose. */
export function namesInSchema(schema: GraphQLSchema): DefinedNames {
  const names = new Map<string, { definition?: string }>();
  for (const type of Object.values(schema.getTypeMap())) {
    if (isIntrospectionType(type)) continue;
    if (ROOTS.includes(type.name) && isObjectType(type)) {
      for (const field of Object.keys(type.getFields())) names.set(`${type.name}.${field}`, {});
    } else if (isCompositeType(type)) names.set(type.name, {});
    else names.set(type.name, { definition: isScalarType(type) ? 'scalar' : printType(type) });
  }
  return names;
}

/** The names that federated SDL defines. None of them can be shared. */
export function namesInSdl({ definitions }: DocumentNode): DefinedNames {
  const names = definitions.flatMap((node) => {
    if (!isTypeDefinitionNode(node) && !isTypeExtensionNode(node)) return [];
    const type = node.name.value;
    if (!ROOTS.includes(type) || !('fields' in node)) return type;
    return node.fields?.map(({ name }) => `${type}.${name.value}`) ?? [];
  });
  return new Map([...names, '_Service', 'Query._service', 'Query._entities'].map((name) => [name, {}]));
}

/** The names that both define. mergeSchemas would silently let the later one win. */
export function conflictsBetween(first: DefinedNames, second: DefinedNames): string[] {
  return [...second]
    .filter(
      ([name, { definition }]) =>
        first.has(name) && (!definition || definition !== first.get(name)?.definition),
    )
    .map(([name]) => name);
}
