import type { Configuration } from './config/configuration.js';
import type { Section } from './config/section.js';
import type { Environment } from './config/yaml/variables.js';
import type { Database } from './database/database.js';
import type { Migrations } from './database/tables.js';
import type { Log } from './log.js';

/** What a command needs in order to work on a store. */
export interface Store {
  readonly config: Configuration;
  readonly database: Database;
  readonly dataFolder: string;
  readonly env: Environment;
  readonly log: Log;
}

/** What every process must know about a feature, even one that does not run it. */
export interface Manifest {
  readonly settings?: readonly Section<unknown>[];
  readonly migrations?: Migrations;
  /** Whether a REST request is this feature's, so that the gateway passes it on. */
  claims?(url: URL): boolean;
}

export function joinManifests(...manifests: readonly Manifest[]): Required<Manifest> {
  return {
    settings: [...new Set(manifests.flatMap(({ settings = [] }) => settings))],
    migrations: Object.assign({}, ...manifests.map(({ migrations }) => migrations)),
    claims: (url) => manifests.some(({ claims }) => claims?.(url)),
  };
}
