import {
  type ConstDirectiveNode,
  type DocumentNode,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  valueFromASTUntyped,
} from 'graphql';
import { z } from 'zod';
import { namedTypeOf } from './bare-keys.js';

/** Federation has the router enforce these, so a subgraph that uses one makes no check of its own. */
const FEDERATION_ACCESS = ['authenticated', 'requiresScopes', 'policy'];

/** The one specification `for: SECURITY` that Apollo Gateway enforces. */
const ENFORCED = 'inaccessible';

const imported = z.union([
  z.string().transform((name) => ({ name, as: name })),
  z.object({ name: z.string(), as: z.string().optional() }),
]);

const linkArguments = z.object({
  url: z.string(),
  as: z.string().optional(),
  for: z.string().optional(),
  import: z.array(imported).catch([]),
});

type Link = z.infer<typeof linkArguments>;

function linksOf({ definitions }: DocumentNode): Link[] {
  return definitions
    .filter((node) => node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION)
    .flatMap(({ directives = [] }) => directives)
    .flatMap(({ arguments: given = [] }) => {
      const values = given.map(({ name, value }) => [name.value, valueFromASTUntyped(value)]);
      return linkArguments.safeParse(Object.fromEntries(values)).data ?? [];
    });
}

/** Whether a link brings in this directive, under whatever name, as one that the router must enforce. */
function linksForAccess(link: Link, directive: string): boolean {
  const [, specification = ''] = /([^/]+)\/v\d+\.\d+\/?$/.exec(link.url) ?? [];
  const namespace = link.as ?? specification;
  const original =
    link.import.find(({ name, as = name }) => as === `@${directive}`)?.name.slice(1) ??
    (directive.startsWith(`${namespace}__`) ? directive.slice(namespace.length + 2) : undefined) ??
    (directive === namespace ? specification : undefined);
  if (original === undefined || specification === ENFORCED) return false;
  return link.for === 'SECURITY' || FEDERATION_ACCESS.includes(original);
}

interface Element {
  /** `Type` or `Type.field`. */
  readonly coordinate: string;
  readonly directives: readonly ConstDirectiveNode[];
  /** The name of a field's type. */
  readonly type?: string;
}

/** The types and fields of a schema. A directive on an argument or an enum value counts as its parent's. */
function elementsOf({ definitions }: DocumentNode): Element[] {
  const directivesOn = (nodes: readonly { directives?: readonly ConstDirectiveNode[] }[]) =>
    nodes.flatMap(({ directives = [] }) => directives);

  return definitions
    .filter((node) => isTypeDefinitionNode(node) || isTypeExtensionNode(node))
    .flatMap((node) => [
      {
        coordinate: node.name.value,
        directives: directivesOn([node, ...(('values' in node && node.values) || [])]),
      },
      ...(('fields' in node && node.fields) || []).map((field) => ({
        coordinate: `${node.name.value}.${field.name.value}`,
        directives: directivesOn([field, ...(('arguments' in field && field.arguments) || [])]),
        type: namedTypeOf(field.type),
      })),
    ]);
}

/**
 * The types and fields whose access the subgraph leaves to the gateway, each with its directive. This reads the
 * syntax alone, so it also works on a schema that does not compose. A directive that the subgraph defines and
 * does not link is its own to enforce.
 */
export function restrictedElements(typeDefs: DocumentNode): Map<string, string> {
  const links = linksOf(typeDefs);
  const own = typeDefs.definitions.flatMap((node) =>
    node.kind === Kind.DIRECTIVE_DEFINITION ? node.name.value : [],
  );
  const restricts = ({ name: { value } }: ConstDirectiveNode) =>
    links.some((link) => linksForAccess(link, value)) ||
    (FEDERATION_ACCESS.includes(value) && !own.includes(value));

  const elements = elementsOf(typeDefs);
  const restricted = new Map<string, string>();
  for (const { coordinate, directives } of elements) {
    const directive = directives.find(restricts);
    if (directive) restricted.set(coordinate, `@${directive.name.value}`);
  }
  for (const { coordinate, type = '' } of elements) {
    const directive = restricted.get(coordinate) ?? restricted.get(type);
    if (directive) restricted.set(coordinate, directive);
  }
  return restricted;
}

/** Whether an earlier schema offers to everyone what a later one restricts. */
export function exposesRestricted(earlier: DocumentNode, later: DocumentNode): boolean {
  const restricted = restrictedElements(later);
  return elementsOf(earlier).some(({ coordinate }) => restricted.has(coordinate));
}
