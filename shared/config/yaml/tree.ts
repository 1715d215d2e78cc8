import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import { messageOf, StoregraphError } from '../../errors.js';
import type { ConfigFile } from './files.js';

export interface SourceLocation {
  readonly file: string;
  readonly line: number;
}

export type Path = readonly PropertyKey[];

/** A YAML value that remembers where each part of it was written, also after files are merged. */
export type Tree = SourceLocation &
  (
    | { readonly kind: 'map'; readonly entries: ReadonlyMap<string, Tree> }
    | { readonly kind: 'list'; readonly items: readonly Tree[] }
    | { readonly kind: 'scalar'; readonly value: unknown; readonly source: string }
  );

export function configErrorAt({ file, line }: SourceLocation, cause: string): StoregraphError {
  return new StoregraphError('CONFIGURATION_INVALID', file ? `${file}:${line}: ${cause}` : cause);
}

/** The tree of a JSON value, which stands in no file. */
export function treeOf(value: unknown): Tree {
  const nowhere: SourceLocation = { file: '', line: 0 };
  if (Array.isArray(value)) return { ...nowhere, kind: 'list', items: value.map(treeOf) };
  if (typeof value !== 'object' || value === null) {
    return { ...nowhere, kind: 'scalar', value: value ?? null, source: String(value) };
  }
  const entries = new Map(Object.entries(value).map(([key, it]) => [key, treeOf(it)]));
  return { ...nowhere, kind: 'map', entries };
}

export function parseTree({ path: file, text }: ConfigFile): Tree {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, stringKeys: true });
  const placeAt = (offset = 0): SourceLocation => ({ file, line: lineCounter.linePos(offset).line });
  const placeOf = (node: unknown): SourceLocation => placeAt(isNode(node) ? node.range?.[0] : 0);

  const [error] = document.errors;
  if (error) {
    const place = placeAt(error.pos[0]);
    const bareVariable = /[[{,].*[^"']\$\{/.test(text.split('\n')[place.line - 1] ?? '');
    throw configErrorAt(
      place,
      `${error.message}${bareVariable ? '. Inside { } or [ ], quote "${NAME}".' : ''}`,
    );
  }
  try {
    JSON.stringify(document.toJS());
  } catch (cause) {
    throw configErrorAt(placeAt(), `An alias cannot be expanded: ${messageOf(cause).split('\n')[0]}`);
  }

  function build(node: unknown, place: SourceLocation): Tree {
    if (isAlias(node)) return build(node.resolve(document), place);
    if (isSeq(node)) return { ...place, kind: 'list', items: node.items.map((it) => build(it, placeOf(it))) };
    if (isMap(node)) {
      const pairs = node.items.map(({ key, value }) => [String(key), build(value, placeOf(key))] as const);
      return { ...place, kind: 'map', entries: withMergeKey(new Map(pairs)) };
    }
    if (!isScalar(node)) return { ...place, kind: 'scalar', value: null, source: '' };
    return { ...place, kind: 'scalar', value: node.value, source: node.source ?? '' };
  }

  const root = build(document.contents, placeOf(document.contents));
  if (root.kind !== 'map' && !isEmpty(root))
    throw configErrorAt(root, 'Expected keys with values, as in `key: value`.');
  return root;
}

/** Expands `<<: *defaults`. The map's own keys win. */
function withMergeKey(entries: Map<string, Tree>): Map<string, Tree> {
  const defaults = entries.get('<<');
  if (defaults?.kind !== 'map') return entries;
  entries.delete('<<');
  return new Map([...defaults.entries, ...entries]);
}

export function isEmpty(tree: Tree): boolean {
  return tree.kind === 'scalar' && tree.value === null;
}

/** Maps are merged key by key and lists are joined. Any other value may be set once. */
export function mergeTrees(first: Tree, second: Tree, path: Path = []): Tree {
  if (isEmpty(first)) return second;
  if (isEmpty(second)) return first;
  if (first.kind === 'list' && second.kind === 'list') {
    return { ...first, items: [...first.items, ...second.items] };
  }
  if (first.kind !== 'map' || second.kind !== 'map') {
    throw configErrorAt(second, `${path.join('.')} is already set at ${first.file}:${first.line}.`);
  }
  const entries = new Map(first.entries);
  for (const [key, value] of second.entries) {
    const earlier = entries.get(key);
    entries.set(key, earlier ? mergeTrees(earlier, value, [...path, key]) : value);
  }
  return { ...first, entries };
}

/** The value at `path`, or its nearest ancestor that exists. */
export function nearest(tree: Tree, [step, ...rest]: Path): Tree {
  const child =
    (tree.kind === 'map' && typeof step === 'string' && tree.entries.get(step)) ||
    (tree.kind === 'list' && typeof step === 'number' && tree.items[step]);
  return child ? nearest(child, rest) : tree;
}
