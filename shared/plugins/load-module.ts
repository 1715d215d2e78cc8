import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Configuration } from '../config/configuration.js';
import type { Path } from '../config/yaml/tree.js';
import { messageOf } from '../errors.js';

export type ModuleExports = Readonly<Record<string, unknown>>;

/**
 * Imports a shop's own module, which the setting at `path` names, and has `read` make a plug-in of its exports.
 * Whatever goes wrong in either is reported at that setting's file and line.
 */
export async function loadModule<Plugin>(
  config: Configuration,
  path: Path,
  module: string,
  read: (exports: ModuleExports) => Plugin | Promise<Plugin>,
): Promise<Plugin> {
  const file = config.resolveFile(path, module);
  if (!existsSync(file)) throw config.errorAt(path, `Cannot load ${module}: there is no such file.`);
  try {
    return await read(await import(pathToFileURL(file).href));
  } catch (error) {
    throw config.errorAt(path, `Cannot load ${module}: ${messageOf(error)}`);
  }
}

/** A module's default export, or what that returns for `argument` when it is a factory function. */
export async function instantiate({ default: exported }: ModuleExports, argument: unknown): Promise<unknown> {
  return typeof exported === 'function' ? exported(argument) : exported;
}
