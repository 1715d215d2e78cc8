// Writes each service's resolver types from its SDL: generated/graph.ts, and generated/admin.ts
// for the files named *.admin.graphql.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { codegen } from '@graphql-codegen/core';
import * as typescript from '@graphql-codegen/typescript';
import * as resolvers from '@graphql-codegen/typescript-resolvers';
import { isAdmin, plainSchema } from './plain-schema.mjs';
import { filesBelow } from './source-files.mjs';

const config = {
  contextType: 'unknown',
  defaultScalarType: 'unknown',
  enumsAsTypes: true,
  immutableTypes: true,
  makeResolverTypeCallable: true,
  useIndexSignature: false,
  useTypeImports: true,
};

/** Types whose resolvers start from something other than their own fields, by generated file. */
const MAPPERS = {
  'subgraphs/commerce/generated/admin.ts': { SearchAnalytics: '../analytics/report.js#Report' },
  'subgraphs/articles/generated/admin.ts': {
    Article: '../editing/working-copy.js#WorkingCopy',
    ArticleFormField: '../editing/form.js#FormField',
  },
};

async function generate(service, name, files) {
  if (files.length === 0) return;
  const filename = `${service}/generated/${name}.ts`;
  const source = await codegen({
    filename,
    schema: plainSchema(files),
    documents: [],
    config: { ...config, mappers: MAPPERS[filename] },
    plugins: [{ typescript: {} }, { resolvers: {} }],
    pluginMap: { typescript, resolvers },
  });
  mkdirSync(`${service}/generated`, { recursive: true });
  writeFileSync(filename, source);
}

for (const service of ['gateway', ...readdirSync('subgraphs').map((name) => `subgraphs/${name}`)]) {
  const files = filesBelow(service, '.graphql');
  await generate(service, 'admin', files.filter(isAdmin));
  await generate(
    service,
    'graph',
    files.filter((file) => !isAdmin(file)),
  );
}
