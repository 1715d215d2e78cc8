import { z } from 'zod';
import { defineSection } from '../../shared/config/section.js';
import { remoteGraph } from '../../shared/graphql/remote-settings.js';

const typeName = z
  .string()
  .regex(/^[A-Za-z]\w*$/, 'Expected a GraphQL type name, such as ReviewCategory')
  .refine(
    (name) =>
      !['Query', 'Mutation', 'Subscription', 'ID', 'Int', 'Float', 'String', 'Boolean'].includes(name),
    'Root types and built-in scalars keep their names',
  );

const remoteSubgraph = remoteGraph.extend({
  cookies: z
    .boolean()
    .default(false)
    .describe("Sends it the client's cookies, and passes on those that it sets."),
  renameTypes: z
    .record(typeName, typeName)
    .refine(
      (names) => new Set(Object.values(names)).size === Object.keys(names).length,
      'Give each type a name of its own',
    )
    .default({})
    .describe("Its types' names, each with the name that it gets in the graph."),
});

export type RemoteSubgraph = z.infer<typeof remoteSubgraph>;

/** Federated services reached over HTTP. One with a built-in's name takes that built-in's place, and `false` switches one off. */
export const subgraphSettings = defineSection(
  'subgraphs',
  z
    .record(
      z.string(),
      z.union([z.boolean().pipe(z.literal(false, 'Expected its settings, or false')), remoteSubgraph]),
    )
    .refine(
      ({ commerce }) => commerce !== false,
      'The commerce service can be replaced, but not switched off',
    )
    .default({}),
);

export const alwaysFederateSetting = defineSection(
  'alwaysFederate',
  z
    .boolean()
    .default(false)
    .describe(
      'Sends every query through Apollo Gateway, even one that the built-in services could answer whole.',
    ),
);
