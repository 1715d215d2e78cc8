import { readdirSync, readFileSync } from 'node:fs';
import type { buildSubgraphSchema } from '@apollo/subgraph';
import { concatAST, type DocumentNode, parse } from 'graphql';

/** One feature's part of a schema. Its resolvers are checked against the types generated from its SDL. */
export interface GraphModule {
  readonly typeDefs: DocumentNode;
  readonly resolvers?: object;
}

type SubgraphModule = Extract<Parameters<typeof buildSubgraphSchema>[0], unknown[]>[number];

/** Reads an SDL file that lies beside the calling module: `readSdl('./cart.graphql', import.meta.url)`. */
export function readSdl(file: string, moduleUrl: string): DocumentNode {
  return parse(readFileSync(new URL(file, moduleUrl), 'utf8'));
}

/** All the public SDL in and below some folders, named as for `readSdl`. */
export function readSdlBelow(folders: readonly string[], moduleUrl: string): DocumentNode {
  const files = folders.flatMap((folder) =>
    readdirSync(new URL(folder, moduleUrl), { recursive: true, encoding: 'utf8' }).map(
      (name) => `${folder}/${name}`,
    ),
  );
  return concatAST(
    files.filter((file) => /(?<!\.admin)\.graphql$/.test(file)).map((file) => readSdl(file, moduleUrl)),
  );
}

/** Apollo wants an index signature, which generated resolver types lack so that a misspelt field fails. */
export function asSubgraphModule(module: GraphModule): SubgraphModule {
  return module as SubgraphModule;
}
