import { z } from 'zod';
import { defineSection } from '../../shared/config/section.js';
import { remoteGraph } from '../../shared/graphql/remote-settings.js';

const remoteSubgraph = remoteGraph.extend({
  cookies: z
    .boolean()
    .default(false)
    .describe("Sends it the client's cookies, and passes on those that it sets."),
});

export type RemoteSubgraph = z.infer<typeof remoteSubgraph>;

/** Federated services reached over HTTP. One with a built-in's name takes that built-in's place. */
export const subgraphSettings = defineSection('subgraphs', z.record(z.string(), remoteSubgraph).default({}));

export const alwaysFederateSetting = defineSection(
  'alwaysFederate',
  z
    .boolean()
    .default(false)
    .describe(
      'Sends every query through Apollo Gateway, even one that the built-in services could answer whole.',
    ),
);
