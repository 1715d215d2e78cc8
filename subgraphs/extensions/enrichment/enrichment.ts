import { buildSubgraphSchema } from '@apollo/subgraph';
import { concatAST, type DocumentNode, parse } from 'graphql';
import type { Caller } from '../../../shared/auth/caller.js';
import { StoregraphError } from '../../../shared/errors.js';
import { type Executor, sdlIn } from '../../../shared/graphql/executor.js';
import { localExecutor } from '../../../shared/graphql/local-executor.js';
import { asSubgraphModule } from '../../../shared/graphql/module.js';
import { compiled } from '../../../shared/graphql/runners.js';
import type { Platform } from '../../../shared/platform.js';
import { placeholdersIn, type Variables } from '../../../shared/resources/address.js';
import type { ResourceBroker } from '../../../shared/resources/broker.js';
import {
  ATTRIBUTE_PREFIX,
  enrichedTypes,
  type ItemField,
} from '../../../shared/resources/enrichment-settings.js';
import { ResourceError } from '../../../shared/resources/resource-error.js';
import { checkItemFields } from './check-fields.js';
import { fieldValue, type Source } from './field-value.js';
import { itemSdl, type ObjectType, objectTypesOf } from './item-sdl.js';

/** An item's or a variant's entity representation: its key, and the fields named in `@requires`. */
interface Item {
  readonly itemId: { readonly id: string; readonly code: string | null };
  readonly viewId?: string | null;
  readonly allAttrs?: readonly ({ name: string; values: (string | null)[] | null } | null)[] | null;
}

function variablesOf({ itemId: { id, code }, viewId, allAttrs }: Item, { scope }: Caller): Variables {
  const { channel, locale, currency, view } = scope;
  const attributes = (allAttrs ?? []).map((it) => [
    ATTRIBUTE_PREFIX + it?.name,
    it?.values?.find((value) => value?.trim()) ?? null,
  ]);
  return {
    ...Object.fromEntries(attributes),
    id,
    code: code ?? id,
    view: viewId || view || null,
    channel,
    locale,
    currency,
  };
}

function itemResolver(field: ItemField, resources: ResourceBroker) {
  const needed = placeholdersIn(field.path);
  return async (item: Item, _: unknown, caller: Caller): Promise<unknown> => {
    caller.requireBrowsing();
    const variables = variablesOf(item, caller);
    if (needed.some((name) => variables[name] === undefined || variables[name] === null)) return null;
    try {
      const resource = await resources.resolve(field.space, field.path, variables, { signal: caller.signal });
      return fieldValue(field, { resource, variables }, '');
    } catch (error) {
      // An item that the backend does not know has no data, and nothing has failed.
      if (error instanceof ResourceError && [404, 410].includes(error.status)) return null;
      // The broker's own message quotes the value, which may be private.
      if (error instanceof StoregraphError && error.code === 'BAD_USER_INPUT')
        throw new StoregraphError('UPSTREAM_FAILED', 'A value of this item cannot stand in a path.', {
          cause: error,
        });
      throw error;
    }
  };
}

function mapValues<A, B>(record: Readonly<Record<string, A>>, map: (value: A, key: string) => B) {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));
}

const typeResolvers = ({ fields }: ObjectType) =>
  mapValues(fields, (shape, name) => (source: Source) => fieldValue(shape, source, name));

const ASKS_FOR_ENTITIES = /^[^{]*\{\s*_entities\s*\(/;

export interface Enrichment {
  /** The built-in SDL and ours: the names that no extension may take. */
  readonly takenSdl: DocumentNode;
  /**
   * Adds the fields to a subgraph that has no entities of its own. Calls for entities are answered here, and
   * its SDL gains ours. Everything else passes through.
   */
  addTo(subgraph: Executor<Caller>): Executor<Caller>;
}

/** The fields of `Item` and `ItemVariant` that the configuration takes from resource spaces. */
export function openEnrichment({ config, resources, log }: Platform, builtInSdl: DocumentNode): Enrichment {
  const enriched = enrichedTypes(config);
  if (enriched.length === 0) return { takenSdl: builtInSdl, addTo: (subgraph) => subgraph };
  checkItemFields(config, builtInSdl);

  const types = objectTypesOf(enriched);
  const sdl = itemSdl(enriched, types);
  const typeDefs = parse(sdl);
  const resolvers = {
    ...Object.fromEntries(types.map((type) => [type.name, typeResolvers(type)])),
    ...Object.fromEntries(
      enriched.map(({ name, fields }) => [
        name,
        mapValues(fields, (field) => itemResolver(field, resources)),
      ]),
    ),
  };
  const schema = buildSubgraphSchema([asSubgraphModule({ typeDefs, resolvers })]);
  const entities = localExecutor(schema, compiled, (caller: Caller) => caller, log);

  return {
    takenSdl: concatAST([builtInSdl, typeDefs]),
    addTo: (subgraph) => async (request, caller) => {
      if (ASKS_FOR_ENTITIES.test(request.query)) return entities(request, caller);
      const result = await subgraph(request, caller);
      const own = sdlIn(result);
      return own === undefined ? result : { ...result, data: { _service: { sdl: `${own}\n${sdl}` } } };
    },
  };
}
