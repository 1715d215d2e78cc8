import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Kind, parse, print, separateOperations, visit } from 'graphql';

const CLIENT = createRequire(import.meta.url).resolve('@bloomreach/connector-components-react');
const TYPENAME = { kind: Kind.FIELD, name: { kind: Kind.NAME, value: '__typename' } };

/**
 * The search page as Bloomreach's storefront client sends it, taken from the installed client, with
 * `article { description }` added to each item. Its variables are `query`, `offset` and `limit`.
 */
export function clientSearchPage() {
  const templates = readFileSync(CLIENT, 'utf8').matchAll(/gql\s*`([^`]*)`/g);
  const source = [...templates].map(([, text]) => text.replace(/\$\{.*?\}/g, '')).join('\n');
  const withArticles = source.replace('fragment ItemFragment on Item {', '$& article { description }');
  // Apollo Client asks for the type of every object.
  const withTypes = visit(separateOperations(parse(withArticles)).Items, {
    SelectionSet: {
      leave: (node, _, parent) =>
        parent.kind === Kind.OPERATION_DEFINITION
          ? undefined
          : { ...node, selections: [...node.selections, TYPENAME] },
    },
  });
  return print(withTypes);
}
