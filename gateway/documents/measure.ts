import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  type SelectionNode,
  type SelectionSetNode,
  type Token,
} from 'graphql';
import { fragmentsIn } from '../../shared/graphql/fragments.js';

/** The size of a document with its fragments expanded. */
export interface Measure {
  readonly depth: number;
  readonly aliases: number;
  readonly fields: number;
  /** An estimate of the number of values in the answer. */
  readonly cost: number;
  /** The tokens of the fields' arguments. A long string counts as several. */
  readonly argumentTokens: number;
}

const NOTHING: Measure = { depth: 0, aliases: 0, fields: 0, cost: 0, argumentTokens: 0 };
const PAGE = { usual: 20, largest: 200 };
const LIST_LENGTH = 5;
const CHARACTERS_PER_TOKEN = 100;

type Field = GraphQLField<unknown, unknown>;

const isPaged = (field: Field): boolean => field.args.some(({ name }) => name === 'limit');

/** A `limit` in a variable counts as the largest, so that a document has one cost whatever its variables. */
function repeats(node: FieldNode, field: Field, parent: GraphQLNamedType | undefined): number {
  if (isPaged(field)) {
    const limit = node.arguments?.find(({ name }) => name.value === 'limit')?.value;
    if (!limit) return PAGE.usual;
    return limit.kind === Kind.INT ? Math.min(Math.max(Number(limit.value), 1), PAGE.largest) : PAGE.largest;
  }
  // The list inside a page was counted with the page's limit.
  const inPage = isObjectType(parent) && 'limit' in parent.getFields();
  return isListType(getNullableType(field.type)) && !inPage ? LIST_LENGTH : 1;
}

function argumentTokensOf({ arguments: given = [] }: FieldNode): number {
  const [first, last] = [given[0]?.loc, given.at(-1)?.loc];
  if (!first || !last) return 0;
  let count = Math.floor((last.end - first.start) / CHARACTERS_PER_TOKEN);
  for (let token: Token | null = first.startToken; token && token.start < last.end; token = token.next)
    count++;
  return count;
}

function together(measures: readonly Measure[]): Measure {
  return measures.reduce(
    (sum, next) => ({
      depth: Math.max(sum.depth, next.depth),
      aliases: sum.aliases + next.aliases,
      fields: sum.fields + next.fields,
      cost: sum.cost + next.cost,
      argumentTokens: sum.argumentTokens + next.argumentTokens,
    }),
    NOTHING,
  );
}

/** Runs before validation, and so tolerates unknown names and cycles. Each fragment is walked once. */
export function measure(
  document: DocumentNode,
  schema: GraphQLSchema,
): Measure & { /** Those that expanding the fragments adds. */ readonly repeatedTokens: number } {
  let writtenTokens = 0;
  const fragments = fragmentsIn(document);
  const measured = new Map<FragmentDefinitionNode, Measure>();

  function ofFragment(fragment: FragmentDefinitionNode | undefined): Measure {
    if (!fragment) return NOTHING;
    if (!measured.has(fragment)) {
      measured.set(fragment, NOTHING);
      measured.set(fragment, ofSet(fragment.selectionSet, schema.getType(fragment.typeCondition.name.value)));
    }
    return measured.get(fragment) ?? NOTHING;
  }

  function ofField(node: FieldNode, parent: GraphQLNamedType | undefined): Measure {
    const field =
      isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[node.name.value] : undefined;
    const inner = node.selectionSet ? ofSet(node.selectionSet, getNamedType(field?.type)) : NOTHING;
    const argumentTokens = argumentTokensOf(node);
    writtenTokens += argumentTokens;
    return {
      argumentTokens: argumentTokens + inner.argumentTokens,
      depth: 1 + inner.depth,
      aliases: (node.alias ? 1 : 0) + inner.aliases,
      fields: 1 + inner.fields,
      cost: 1 + (field ? repeats(node, field, parent) : 1) * inner.cost,
    };
  }

  function ofSelection(node: SelectionNode, parent: GraphQLNamedType | undefined): Measure {
    if (node.kind === Kind.FIELD) return ofField(node, parent);
    if (node.kind === Kind.FRAGMENT_SPREAD) return ofFragment(fragments.get(node.name.value));
    return ofSet(
      node.selectionSet,
      node.typeCondition ? schema.getType(node.typeCondition.name.value) : parent,
    );
  }

  function ofSet({ selections }: SelectionSetNode, parent: GraphQLNamedType | undefined): Measure {
    return together(selections.map((node) => ofSelection(node, parent)));
  }

  const operations = document.definitions.flatMap((node) =>
    node.kind === Kind.OPERATION_DEFINITION
      ? ofSet(node.selectionSet, schema.getRootType(node.operation) ?? undefined)
      : [],
  );
  // Validation also works through the fragments that no operation uses.
  const unused = document.definitions.flatMap((node) =>
    node.kind === Kind.FRAGMENT_DEFINITION && !measured.has(node) ? ofFragment(node) : [],
  );
  const whole = together([...operations, ...unused]);
  return { ...whole, repeatedTokens: whole.argumentTokens - writtenTokens };
}
