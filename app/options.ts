import type { Extension } from '../shared/plugins/extension.js';

export const SERVICE_NAMES = ['gateway', 'commerce', 'articles', 'extensions'] as const;
export type ServiceName = (typeof SERVICE_NAMES)[number];

export const DEFAULTS = { data: '.storegraph', config: 'config', host: '127.0.0.1', port: 4999 } as const;

export interface StoreOptions {
  /** The folder for the SQLite store and generated keys. `.storegraph` by default. */
  readonly data?: string;
  /** The folder of YAML files, which may be absent. `config` by default. */
  readonly config?: string;
  /** Read in place of `process.env`. */
  readonly env?: Readonly<Record<string, string | undefined>>;
}

export interface StoregraphOptions extends StoreOptions {
  /** 127.0.0.1 by default. */
  readonly host?: string;
  /** 4999 by default; 0 takes a free one. */
  readonly port?: number;
  /** Runs this service alone, in place of all four. */
  readonly only?: ServiceName;
  /** Loads the sample shop, provided that the store is empty. */
  readonly demo?: boolean;
  /** Serves the storefront at `/`, on the store's own catalog. `demo` does too. */
  readonly storefront?: boolean;
  /** Merged into the graph, by name, along with those in the configuration. */
  readonly extensions?: Readonly<Record<string, Extension>>;
}
