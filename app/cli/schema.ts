import { randomUUID } from 'node:crypto';
import type { Command } from 'commander';
import { z } from 'zod';
import { StoregraphError } from '../../shared/errors.js';
import { send } from '../../shared/http/outbound.js';
import { withScratchFolder } from '../store.js';
import { type StoreFlags, storeCommand } from './store-command.js';

interface SchemaFlags extends StoreFlags {
  readonly supergraph?: boolean;
}

const answer = z.object({
  data: z.object({ sdl: z.string(), subgraphs: z.array(z.object({ problems: z.array(z.string()) })) }),
});

async function askForSchema(url: string, adminKey: string, field: string): Promise<string> {
  const { body } = await send({
    peer: 'The gateway',
    url: `${url}/admin/graphql`,
    method: 'POST',
    headers: { authorization: `Bearer ${adminKey}`, 'content-type': 'application/json' },
    body: JSON.stringify({ query: `{ sdl: ${field} subgraphs { problems } }` }),
    timeoutMs: 60_000,
  });
  const { data } = answer.safeParse(JSON.parse(body.toString())).data ?? {};
  const problems = data?.subgraphs.flatMap((subgraph) => subgraph.problems) ?? ['No subgraph composes.'];
  if (!data || problems.length > 0) {
    throw new StoregraphError('CONFIGURATION_INVALID', `The graph is incomplete. ${problems.join(' ')}`);
  }
  return data.sdl;
}

/** The schema depends on the configuration alone, so it is composed over an empty scratch store. */
async function printSchema({ config, supergraph }: SchemaFlags): Promise<void> {
  const { createStoregraph } = await import('../storegraph.js');
  const adminKey = randomUUID();
  await withScratchFolder(config, async (scratch) => {
    const env = { ...scratch.env, STOREGRAPH_ADMIN_KEY: adminKey };
    const { url, close } = await createStoregraph({ ...scratch, env, port: 0 });
    console.log(await askForSchema(url, adminKey, supergraph ? 'supergraph' : 'apiSchema').finally(close));
  });
}

export function schemaCommand(): Command {
  return storeCommand('schema')
    .description("print the public graph's schema, with the configured subgraphs and extensions")
    .option('--supergraph', 'print the supergraph, with its federation directives')
    .action(printSchema);
}
