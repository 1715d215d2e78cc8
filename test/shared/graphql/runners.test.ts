import { readFileSync } from 'node:fs';
import {
  buildSchema,
  getNamedType,
  isInputObjectType,
  isNonNullType,
  isScalarType,
  isSpecifiedScalarType,
  parse,
} from 'graphql';
import { describe, expect, test } from 'vitest';
import { compiled, interpreted } from '../../../shared/graphql/runners.js';

const schema = buildSchema(`
  input Details { title: String  size: Int = 3 }
  type Card { points: Int  owner: String }
  type Query { card: Card  echo(details: Details, limit: Int): String }
`);
const { card, echo } = schema.getQueryType().getFields();
card.resolve = () => ({ points: 7, owner: 'Ada' });
echo.resolve = (_, args) => JSON.stringify(args);

describe.each(Object.entries({ compiled, interpreted }))('%s', (_, runner) => {
  const run = (query, variables = {}) => runner(schema, parse(query))({}, variables);
  const argumentsOf = async (query, variables = {}) => JSON.parse((await run(query, variables)).data.echo);

  test('a fragment that is skipped in one place still counts in another', async () => {
    const query = `query($brief: Boolean!) { a: card { owner ...Points @skip(if: $brief) } b: card { ...Points } }
      fragment Points on Card { points }`;
    expect(await run(query, { brief: true })).toEqual({ data: { a: { owner: 'Ada' }, b: { points: 7 } } });
  });

  test('an input field whose variable is not given is left out, or takes its default', async () => {
    const query = 'query($title: String, $size: Int) { echo(details: { title: $title, size: $size }) }';
    expect(await argumentsOf(query)).toEqual({ details: { size: 3 } });
    expect(await argumentsOf(query, { title: null, size: 4 })).toEqual({ details: { title: null, size: 4 } });
  });

  test('a variable that is not nullable takes its default', async () => {
    expect(await argumentsOf('query($limit: Int! = 20) { echo(limit: $limit) }')).toEqual({ limit: 20 });
  });
});

test('the built-in public schema has nothing that graphql-jit gets wrong', () => {
  const types = Object.values(buildSchema(readFileSync('schema.graphql', 'utf8')).getTypeMap());
  const fieldsOf = (type) => (isInputObjectType(type) ? Object.values(type.getFields()) : []);
  const isRecursive = (type, above = []) =>
    above.includes(type) || fieldsOf(type).some((it) => isRecursive(getNamedType(it.type), [...above, type]));
  const hasRequiredDefault = (type) =>
    fieldsOf(type).some((it) => isNonNullType(it.type) && it.defaultValue !== undefined);
  const isCustomScalar = (type) => isScalarType(type) && !isSpecifiedScalarType(type);

  expect(
    types.filter((it) => isCustomScalar(it) || isRecursive(it) || hasRequiredDefault(it)).map(String),
  ).toEqual([]);
});
