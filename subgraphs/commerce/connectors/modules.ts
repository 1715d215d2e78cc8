import { z } from 'zod';
import type { Platform } from '../../../shared/platform.js';
import { instantiate, loadModule } from '../../../shared/plugins/load-module.js';
import type { Connector, ConnectorContext } from '../connector.js';
import type { ModuleSettings } from './settings.js';

const method = z.custom((value) => typeof value === 'function', 'Expected a function');
const resolvers = z.record(z.string(), method).optional();

const connectorShape = z.object(
  {
    signIn: method,
    refresh: method.optional(),
    Query: resolvers,
    Mutation: resolvers,
    payments: z.object({ create: method, list: method }).optional(),
  },
  'Expected a connector, or a function that returns one',
);

function assertConnector(value: unknown): asserts value is Connector {
  const [issue] = connectorShape.safeParse(value).error?.issues ?? [];
  if (issue) throw new Error(`${z.core.toDotPath(issue.path) || 'the default export'}: ${issue.message}.`);
}

/** Imports a shop's own connector. */
export async function moduleConnector(
  name: string,
  settings: ModuleSettings,
  platform: Platform,
): Promise<Connector> {
  const { config, database, resources } = platform;
  const { module, options } = settings;
  const context: ConnectorContext = {
    name,
    options,
    resources,
    database: { read: database.read, write: database.writeAlone },
  };
  return loadModule(config, ['connectors', name, 'module'], module, async (exports) => {
    const connector = await instantiate(exports, context);
    assertConnector(connector);
    return connector;
  });
}
