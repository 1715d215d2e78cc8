import {
  type ASTNode,
  type DocumentNode,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  parse,
  print,
  visit,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Sender } from '../../shared/auth/caller.js';
import { type Executor, sdlIn } from '../../shared/graphql/executor.js';

type Names = ReadonlyMap<string, string>;

function renameIn(document: DocumentNode, names: Names): DocumentNode {
  return visit(document, {
    leave(node: ASTNode) {
      if (node.kind === Kind.NAMED_TYPE || isTypeDefinitionNode(node) || isTypeExtensionNode(node)) {
        const value = names.get(node.name.value);
        return value && { ...node, name: { ...node.name, value } };
      }
      // The field sets of @key, @requires and @provides are strings, and may have type conditions.
      if (node.kind !== Kind.DIRECTIVE) return undefined;
      return visit(node, {
        StringValue: (text) => ({
          ...text,
          value: text.value.replace(
            /(\.\.\.\s*on\s+)(\w+)/g,
            (_, on, type) => on + (names.get(type) ?? type),
          ),
        }),
      });
    },
  });
}

/** A copy of JSON data, with the type names under these keys replaced. */
function renameTypenames(data: unknown, keys: ReadonlySet<string>, names: Names): unknown {
  if (typeof data !== 'object' || data === null) return data;
  if (Array.isArray(data)) return data.map((entry) => renameTypenames(entry, keys, names));
  return renameFields(data, keys, names);
}

function renameFields(object: object, keys: ReadonlySet<string>, names: Names): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(object).map(([key, value]) => [
      key,
      keys.has(key) && typeof value === 'string'
        ? (names.get(value) ?? value)
        : renameTypenames(value, keys, names),
    ]),
  );
}

/** Shows a subgraph under other type names: in its schema and its answers, and back again in what it is sent. */
export function withRenamedTypes<S extends Sender>(
  execute: Executor<S>,
  renames: Readonly<Record<string, string>>,
): Executor<S> {
  const inGraph: Names = new Map(Object.entries(renames));
  const inSubgraph: Names = new Map([...inGraph].map(([theirs, ours]) => [ours, theirs]));
  if (inGraph.size === 0) return execute;

  const operations = new LRUCache<string, { query: string; typenameKeys: Set<string> }>({
    maxSize: 1_000_000,
    sizeCalculation: (_, text) => text.length,
    memoMethod(text) {
      const document = parse(text, { noLocation: true });
      const typenameKeys = new Set(['__typename']);
      visit(document, {
        Field({ name, alias }) {
          if (alias && name.value === '__typename') typenameKeys.add(alias.value);
        },
      });
      return { query: print(renameIn(document, inSubgraph)), typenameKeys };
    },
  });

  return async (request, sender) => {
    const { query, typenameKeys } = operations.memo(request.query);
    const given = request.variables?.representations;
    const variables = given
      ? { ...request.variables, representations: renameTypenames(given, new Set(['__typename']), inSubgraph) }
      : request.variables;
    const result = await execute({ ...request, query, variables }, sender);

    const sdl = sdlIn(result);
    if (sdl !== undefined)
      return { ...result, data: { _service: { sdl: print(renameIn(parse(sdl), inGraph)) } } };
    return { ...result, data: result.data && renameFields(result.data, typenameKeys, inGraph) };
  };
}
