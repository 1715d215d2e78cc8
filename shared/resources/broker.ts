import { isDeepStrictEqual } from 'node:util';
import type { Configuration } from '../config/configuration.js';
import { quote, StoregraphError } from '../errors.js';
import { parseInput } from '../http/input.js';
import type { Variables } from './address.js';
import type { Binary } from './binary.js';
import type { ExchangeHint } from './call.js';
import type { Resource } from './resource.js';
import {
  type ResourceSpaceOptions,
  resourceSpaceSettings,
  type SpaceSettings,
  spaceSchema,
} from './settings.js';
import { ResourceSpace } from './space.js';

/** The one way to call a REST backend. `space` is a name under `resourceSpaces`, as last reloaded. */
export interface ResourceBroker {
  resolve(space: string, path: string, variables?: Variables, hint?: ExchangeHint): Promise<Resource>;
  findResources(space: string, path: string, variables?: Variables, hint?: ExchangeHint): Promise<Resource>;
  resolveBinary(space: string, path: string, variables?: Variables, hint?: ExchangeHint): Promise<Binary>;
  link(space: string, resource: Resource, variables?: Variables): string | undefined;
  /**
   * A space defined in code, whose names are apart from the configured ones. The same name and options give
   * the same space again, with its token and cache, so this may be called for every request.
   */
  open(name: string, options: ResourceSpaceOptions): ResourceSpace;
}

/** Keeps each name's space for as long as its definition stays the same. */
function spaceCache<Definition>(settingsOf: (definition: Definition) => SpaceSettings) {
  const kept = new Map<string, { definition: Definition; space: ResourceSpace }>();
  return (name: string, definition: Definition): ResourceSpace => {
    const known = kept.get(name);
    if (known && isDeepStrictEqual(known.definition, definition)) return known.space;
    const space = new ResourceSpace(name, settingsOf(definition));
    kept.set(name, { definition, space });
    return space;
  };
}

export function createResourceBroker(config: Pick<Configuration, 'get'>): ResourceBroker {
  const configured = spaceCache((settings: SpaceSettings) => settings);

  function named(name: string): ResourceSpace {
    const spaces = config.get(resourceSpaceSettings);
    const settings = Object.hasOwn(spaces, name) ? spaces[name] : undefined;
    if (settings) return configured(name, settings);
    throw new StoregraphError('CONFIGURATION_INVALID', `There is no ${quote(name)} under resourceSpaces.`);
  }

  return {
    resolve: async (space, ...call) => named(space).resolve(...call),
    findResources: async (space, ...call) => named(space).findResources(...call),
    resolveBinary: async (space, ...call) => named(space).resolveBinary(...call),
    link: (space, ...link) => named(space).link(...link),
    open: spaceCache((options: ResourceSpaceOptions) => parseInput(spaceSchema, options, 'A resource space')),
  };
}
