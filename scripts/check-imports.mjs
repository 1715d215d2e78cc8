// Imports run one way: app → gateway, subgraphs → shared; no service imports another; and within any folder, no
// files or subfolders import each other in a cycle. Imports of types count too, since they bind a reader as much.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { filesBelow, SOURCE_FOLDERS } from './source-files.mjs';

const RELATIVE_IMPORT = /\b(?:from|import|module)\s*\(?\s*['"](\.[^'"]*)['"]/g;

const withoutEnding = (path) => path.replace(/\.(tsx?|m?js)$/, '');
const isWritten = (file) => !/\/(generated|node_modules)\//.test(file);

const imports = [...SOURCE_FOLDERS, 'web']
  .flatMap((folder) => [...filesBelow(folder, '.ts'), ...filesBelow(folder, '.tsx')])
  .filter(isWritten)
  .sort()
  .flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT)].map(([, specifier]) => ({
      file,
      specifier,
      target: posix.join(posix.dirname(file), specifier),
    })),
  );

function* wrongWayImports() {
  const partOf = (file) => file.split('/', file.startsWith('subgraphs/') ? 2 : 1).join('/');
  const mayImport = (from, to) =>
    from === to ||
    (to === 'shared' && from !== 'web') ||
    (from === 'app' && SOURCE_FOLDERS.includes(to.split('/')[0]));

  for (const { file, specifier, target } of imports) {
    const [from, to] = [partOf(file), partOf(target)];
    if (!mayImport(from, to)) yield `${file} imports '${specifier}', but ${from} may not import ${to}.`;
  }
}

/** An import is an edge between the two siblings, files or folders, at which its paths part. */
function siblingGraph() {
  const graph = new Map();
  for (const edge of imports) {
    const [from, to] = [edge.file, edge.target].map((path) => withoutEnding(path).split('/'));
    const fork = from.findIndex((part, depth) => part !== to[depth]);
    if (fork < 1) continue;
    const [source, sink] = [from, to].map(
      (parts) => parts.slice(0, fork + 1).join('/') + (parts.length > fork + 1 ? '/' : ''),
    );
    graph.set(source, (graph.get(source) ?? new Map()).set(sink, edge));
  }
  return graph;
}

/** Breadth-first, so that the cycle reported is a shortest one. */
function cycleThrough(start, graph) {
  const routes = new Map([[start, []]]);
  for (const [node, route] of routes) {
    for (const [next, edge] of graph.get(node) ?? []) {
      if (next === start) return [...route, { node, edge }];
      if (!routes.has(next)) routes.set(next, [...route, { node, edge }]);
    }
  }
  return [];
}

function* cycles() {
  const graph = siblingGraph();
  const reported = new Set();
  for (const start of graph.keys()) {
    const cycle = reported.has(start) ? [] : cycleThrough(start, graph);
    if (cycle.length === 0) continue;
    for (const { node } of cycle) reported.add(node);
    const causes = cycle.map(({ edge }) => `\n  ${edge.file} imports '${edge.specifier}'`);
    yield `${cycle.map(({ node }) => node).join(' and ')} import each other:${causes.join('')}`;
  }
}

for (const problem of [...wrongWayImports(), ...cycles()]) {
  console.error(problem);
  process.exitCode = 1;
}
