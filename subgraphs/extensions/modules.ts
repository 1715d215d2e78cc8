import type { GraphQLSchema } from 'graphql';
import type { Configuration } from '../../shared/config/configuration.js';
import type { Extension } from '../../shared/plugins/extension.js';
import { loadModule, type ModuleExports } from '../../shared/plugins/load-module.js';
import { extensionSettings } from './manifest.js';

function isExtension(value: unknown): value is Extension {
  return typeof value === 'object' && value !== null && ('schema' in value || 'typeDefs' in value);
}

/** A module may bring its own copy of graphql, whose schemas fail `instanceof`. */
function isSchema(value: unknown): value is GraphQLSchema {
  return typeof value === 'object' && value !== null && 'getTypeMap' in value;
}

function extensionIn(exported: ModuleExports): Extension {
  const candidates: unknown[] = isSchema(exported.default)
    ? [exported, { ...exported, schema: exported.default }]
    : [exported.default, exported];
  const extension = candidates.find(isExtension);
  if (extension) return extension;
  throw new Error('it exports neither a schema nor typeDefs and resolvers.');
}

/** Imports the modules that the configuration names, in its order. */
export async function loadModules(config: Configuration): Promise<[name: string, extension: Extension][]> {
  const loaded: [string, Extension][] = [];
  for (const [name, { module }] of Object.entries(config.get(extensionSettings))) {
    if (module === undefined) continue;
    loaded.push([name, await loadModule(config, ['extensions', name, 'module'], module, extensionIn)]);
  }
  return loaded;
}
