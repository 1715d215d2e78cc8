import { type DocumentNode, type FieldDefinitionNode, Kind, visit } from 'graphql';

/**
 * Root fields that the first release did not have, each with the built-in subgraph that serves it. A shop may have
 * given such a name to a field of its own before we did, and then the built-in field yields to that one.
 */
export const YIELDING_FIELDS: ReadonlyMap<string, string> = new Map([
  ['Mutation.cancelOrder', 'commerce'],
  ['Query.paymentProviders', 'extensions'],
]);

interface Subgraph {
  readonly name: string;
  readonly typeDefs: DocumentNode;
}

const coordinatesIn = ({ definitions }: DocumentNode): string[] =>
  definitions.flatMap((node) =>
    node.kind === Kind.OBJECT_TYPE_DEFINITION || node.kind === Kind.OBJECT_TYPE_EXTENSION
      ? (node.fields ?? []).map(({ name }) => `${node.name.value}.${name.value}`)
      : [],
  );

function withoutFields(typeDefs: DocumentNode, coordinates: readonly string[]): DocumentNode {
  const prune = <Type extends { name: { value: string }; fields?: readonly FieldDefinitionNode[] }>(
    type: Type,
  ): Type => ({
    ...type,
    fields: type.fields?.filter(({ name }) => !coordinates.includes(`${type.name.value}.${name.value}`)),
  });
  return visit(typeDefs, { ObjectTypeDefinition: { leave: prune }, ObjectTypeExtension: { leave: prune } });
}

/** Takes each yielding field out of its built-in subgraph, if another subgraph defines it too. */
export function withoutYieldedFields<S extends Subgraph>(subgraphs: readonly S[]): S[] {
  const taken = subgraphs.flatMap(({ name, typeDefs }) =>
    coordinatesIn(typeDefs).filter((field) => (YIELDING_FIELDS.get(field) ?? name) !== name),
  );
  return subgraphs.map((subgraph) => {
    const yielded = taken.filter((field) => YIELDING_FIELDS.get(field) === subgraph.name);
    return yielded.length > 0
      ? { ...subgraph, typeDefs: withoutFields(subgraph.typeDefs, yielded) }
      : subgraph;
  });
}
