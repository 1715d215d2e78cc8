import { type GraphQLSchema, isInterfaceType, isObjectType } from 'graphql';

const ALIAS_PREFIX = '_as_';
const VARIABLE_PREFIX = 'var_';

/**
 * Some aliases and variable names are valid, yet mean something else to the planner or to a subgraph:
 * `itemId: slug` hides a key field, `$representations` is federation's own, and `toString` is on every JavaScript
 * object. These get a prefix on the way in. A name with that prefix gets it again, so no two names collide.
 */
export class ReservedNames {
  readonly #fieldNames: ReadonlySet<string>;

  /** Give the supergraph for operations that are planned. It also has the fields that clients cannot see. */
  constructor(supergraph?: GraphQLSchema) {
    this.#fieldNames = new Set(
      Object.values(supergraph?.getTypeMap() ?? {}).flatMap((type) =>
        isObjectType(type) || isInterfaceType(type) ? Object.keys(type.getFields()) : [],
      ),
    );
  }

  escapeAlias(alias: string): string {
    const isReserved =
      this.#fieldNames.has(alias) ||
      alias in Object.prototype ||
      alias.startsWith('_') ||
      alias.includes('__');
    return isReserved ? ALIAS_PREFIX + alias : alias;
  }

  unescapeAlias(key: string): string {
    return key.startsWith(ALIAS_PREFIX) && !this.#fieldNames.has(key) ? key.slice(ALIAS_PREFIX.length) : key;
  }

  escapeVariable(name: string): string {
    const isReserved =
      name === 'representations' || name in Object.prototype || name.startsWith(VARIABLE_PREFIX);
    return isReserved ? VARIABLE_PREFIX + name : name;
  }
}
