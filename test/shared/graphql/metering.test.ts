import { buildSchema, graphql } from 'graphql';
import { expect, test } from 'vitest';
import { meterResolvers } from '../../../shared/graphql/metering.js';

test('a metered schema can be run with no context, as an extension may do with `info.schema`', async () => {
  const schema = buildSchema('type Query { sizes: [String] }');
  schema.getQueryType().getFields().sizes.resolve = () => ['S', 'M'];
  meterResolvers(schema);

  expect(await graphql({ schema, source: '{ sizes }' })).toEqual({ data: { sizes: ['S', 'M'] } });
});
