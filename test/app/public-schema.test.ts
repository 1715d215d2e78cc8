import { readFileSync } from 'node:fs';
import { buildSchema, findBreakingChanges } from 'graphql';
import { expect, test } from 'vitest';
import { YIELDING_NAMES } from '../../shared/graphql/yielding-names.js';
import { startShop } from '../support/shop.js';

test('the public schema breaks no client of schema.graphql, and that file is up to date', async () => {
  const { apiSchema } = await (await startShop()).admin('{ apiSchema }');
  const committed = readFileSync('schema.graphql', 'utf8');
  expect(findBreakingChanges(buildSchema(committed), buildSchema(apiSchema))).toEqual([]);
  expect(`${apiSchema}\n`, 'Run npm run schema').toBe(committed);
});

test("it breaks no client of the first release, and each type and root field since then yields to a shop's own", () => {
  const [first, current] = ['test/app/fixtures/first-schema.graphql', 'schema.graphql'].map((file) =>
    buildSchema(readFileSync(file, 'utf8')),
  );
  const namesIn = (schema) => [
    ...Object.keys(schema.getTypeMap()),
    ...['Query', 'Mutation'].flatMap((root) =>
      Object.keys(schema.getType(root).getFields()).map((field) => `${root}.${field}`),
    ),
  ];
  const accounted = new Set([...namesIn(first), ...YIELDING_NAMES]);
  expect(findBreakingChanges(first, current)).toEqual([]);
  expect(namesIn(current).filter((name) => !accounted.has(name))).toEqual([]);
});
