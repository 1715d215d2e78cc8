import {
  type ASTNode,
  type DefinitionNode,
  type DocumentNode,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  visit,
} from 'graphql';

/** Types and fields that only work together. A field is named by its schema coordinate, as `Order.parcels`. */
interface Addition {
  /** The built-in subgraph that serves it. */
  readonly subgraph: string;
  readonly names: readonly string[];
}

/**
 * What the first release did not have. A shop may have given one of these names to a type or root field of its own
 * before we did, and then the whole addition yields: it is left out of the graph.
 */
export const ADDITIONS: readonly Addition[] = [
  { subgraph: 'commerce', names: ['Mutation.cancelOrder'] },
  { subgraph: 'commerce', names: ['OrderParcel', 'OrderParcelItem', 'Order.parcels'] },
  { subgraph: 'extensions', names: ['Query.paymentProviders'] },
  { subgraph: 'extensions', names: ['CustomPaymentFlow', 'PaymentInput.flow'] },
];

export const YIELDING_NAMES: readonly string[] = ADDITIONS.flatMap(({ names }) => names);

interface Subgraph {
  readonly name: string;
  readonly typeDefs: DocumentNode;
}

function namesDefinedBy(node: DefinitionNode): string[] {
  if (!isTypeDefinitionNode(node) && !isTypeExtensionNode(node)) return [];
  const fields = 'fields' in node ? (node.fields ?? []) : [];
  return [node.name.value, ...fields.map(({ name }) => `${node.name.value}.${name.value}`)];
}

export function withoutNames(typeDefs: DocumentNode, names: readonly string[]): DocumentNode {
  return visit(typeDefs, {
    enter(node: ASTNode) {
      if (!isTypeDefinitionNode(node) && !isTypeExtensionNode(node)) return undefined;
      const type = node.name.value;
      if (names.includes(type)) return null;
      if (!('fields' in node)) return false;
      return { ...node, fields: node.fields?.filter(({ name }) => !names.includes(`${type}.${name.value}`)) };
    },
  });
}

/** Takes each addition out of its built-in subgraph, if another subgraph defines one of its names. */
export function withoutYielded<S extends Subgraph>(subgraphs: readonly S[]): S[] {
  const defined = new Map(
    subgraphs.map(({ name, typeDefs }) => [name, new Set(typeDefs.definitions.flatMap(namesDefinedBy))]),
  );
  // Where part of it is missing, the rest is the shop's own: an extension's, or a replacement subgraph's.
  const isBuiltIn = ({ subgraph, names }: Addition) => names.every((it) => defined.get(subgraph)?.has(it));
  const isTaken = ({ subgraph, names }: Addition) =>
    [...defined].some(([other, taken]) => other !== subgraph && names.some((it) => taken.has(it)));
  const yielded = ADDITIONS.filter((it) => isBuiltIn(it) && isTaken(it));

  return subgraphs.map((subgraph) => {
    const names = yielded.flatMap((it) => (it.subgraph === subgraph.name ? it.names : []));
    return names.length > 0 ? { ...subgraph, typeDefs: withoutNames(subgraph.typeDefs, names) } : subgraph;
  });
}
