import { type DocumentNode, type FragmentDefinitionNode, Kind } from 'graphql';

/** By name. In a document that has not been validated, the last of two with one name counts. */
export function fragmentsIn({ definitions }: DocumentNode): Map<string, FragmentDefinitionNode> {
  const fragments = definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
  return new Map(fragments.map((node) => [node.name.value, node]));
}
