import { type Command, InvalidArgumentError, Option } from 'commander';
import { loadRootKey, rootKeyFile } from '../../shared/auth/admin-keys.js';
import { DEFAULTS, SERVICE_NAMES, type ServiceName } from '../options.js';
import { tuneGarbageCollector } from './garbage-collector.js';
import { type StoreFlags, storeCommand } from './store-command.js';

interface ServeFlags extends StoreFlags {
  readonly demo?: boolean;
  readonly storefront?: boolean;
  readonly port: number;
  readonly host: string;
  readonly only?: ServiceName;
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('A port is 0 to 65535.');
  return Number(text);
}

const keyIsInEnvironment = (): boolean => Boolean(process.env.STOREGRAPH_ADMIN_KEY?.trim());

/** Only a generated key goes into the link: one from the environment is a secret that logs must not get. */
function consoleLink(url: string, { data, demo }: ServeFlags): string {
  if (!demo || keyIsInEnvironment()) return `${url}/admin/`;
  return `${url}/admin/#key=${encodeURIComponent(loadRootKey(process.env, data))}`;
}

function startupBanner(url: string, flags: ServeFlags): string {
  const { only, data, demo } = flags;
  if (only && only !== 'gateway') return `The ${only} service is ready at ${url}/graphql`;
  const text = demo ? 'candle' : '';
  const query = `{ findItemsByKeyword(text: "${text}", limit: 3) { total items { displayName article { title } } } }`;
  const key = keyIsInEnvironment() ? 'STOREGRAPH_ADMIN_KEY' : rootKeyFile(data);
  const storefront =
    demo || flags.storefront ? `  ${(demo ? 'Sample storefront' : 'Storefront').padEnd(20)}${url}/\n` : '';
  return `Storegraph is ready.

${storefront}  Graph and GraphiQL  ${url}/graphql
  Sign-in             ${url}/signin
  Console             ${consoleLink(url, flags)}
  Admin API           ${url}/admin/graphql (the key is in ${key})

Try it:

  curl ${url}/graphql -H 'content-type: application/json' -d '${JSON.stringify({ query })}'
`;
}

async function serve(flags: ServeFlags): Promise<void> {
  // Loaded here, so that --help and the other commands do not wait for Apollo.
  const { createStoregraph } = await import('../storegraph.js');
  const storegraph = await createStoregraph(flags);
  tuneGarbageCollector();
  const signalled = new Promise((stop) => process.once('SIGTERM', stop).once('SIGINT', stop));
  console.log(startupBanner(storegraph.url, flags));
  await signalled;
  await storegraph.close();
}

export function serveCommand(): Command {
  return storeCommand('serve')
    .description('serve the graph')
    .option('--demo', 'load the sample shop into an empty store')
    .option('--storefront', 'serve the storefront at /, on your own catalog')
    .addOption(
      new Option('--port <port>', 'the port to listen on')
        .default(DEFAULTS.port)
        .env('PORT')
        .argParser(parsePort),
    )
    .option('--host <host>', 'the address to listen on', DEFAULTS.host)
    .addOption(new Option('--only <service>', 'run one service as its own process').choices(SERVICE_NAMES))
    .action(serve);
}
