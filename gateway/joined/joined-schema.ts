import { MapperKind, mapSchema } from '@graphql-tools/utils';
import {
  extendSchema,
  type GraphQLCompositeType,
  type GraphQLSchema,
  getNamedType,
  isAbstractType,
  isCompositeType,
  isObjectType,
  Kind,
  parse,
  type SelectionSetNode,
} from 'graphql';
import { meterField } from '../../shared/graphql/metering.js';
import type { JoinableService } from '../../shared/service.js';
import { type Field, fieldDefinition } from '../operations/fields.js';
import { subgraphsOf } from '../operations/supergraph-fields.js';

/** A built-in service that runs in this process. */
export interface JoinedService extends JoinableService {
  readonly name: string;
}

export const ITEM_TYPE = 'Item';

/** Clients cannot ask for these, since their documents are validated against the API schema. */
export const ITEM_SOURCE_FIELD = '_source';
export const ITEMS_FIELD = '_items';
const ITEM_FIELDS = parse(`
  scalar _Source
  extend type ${ITEM_TYPE} { "The object that the item's resolvers get." ${ITEM_SOURCE_FIELD}: _Source }
  extend type Query { "The root value, as items." ${ITEMS_FIELD}: [${ITEM_TYPE}] }
`);

function fieldIn({ schema }: JoinedService, typeName: string, fieldName: string): Field | undefined {
  const type = schema.getType(typeName);
  return isCompositeType(type) ? fieldDefinition(type, fieldName) : undefined;
}

/**
 * The API schema with the resolvers of the built-in services in this process. An object goes from one service's
 * resolver straight to another's, which finds on it the key fields that federation would have sent.
 */
export class JoinedSchema {
  readonly schema: GraphQLSchema;
  readonly #services: readonly JoinedService[];
  readonly #supergraph: GraphQLSchema;

  constructor(apiSchema: GraphQLSchema, supergraph: GraphQLSchema, services: readonly JoinedService[]) {
    this.#services = services;
    this.#supergraph = supergraph;
    const extended = apiSchema.getType(ITEM_TYPE)
      ? extendSchema(apiSchema, ITEM_FIELDS, { assumeValid: true })
      : apiSchema;
    this.schema = mapSchema(extended, {
      [MapperKind.OBJECT_FIELD]: (field, name, typeName) => {
        if (name === ITEM_SOURCE_FIELD || name === ITEMS_FIELD)
          return { ...field, resolve: (source: unknown) => source };
        const owner = this.ownerOf(typeName, name);
        return { ...field, resolve: owner && fieldIn(owner, typeName, name)?.resolve };
      },
    });

    for (const type of Object.values(this.schema.getTypeMap()).filter(isAbstractType)) {
      type.resolveType = services
        .map(({ schema }) => schema.getType(type.name))
        .find(isAbstractType)?.resolveType;
    }
    const items = this.schema.getQueryType()?.getFields()[ITEMS_FIELD];
    if (items) meterField(items);
  }

  /** The service that resolves a field here. An outside subgraph may have taken it over with `@override`. */
  ownerOf(typeName: string, fieldName: string): JoinedService | undefined {
    const owners = subgraphsOf(this.#supergraph, typeName, fieldName);
    return this.#services.find(
      (service) => owners.includes(service.name) && fieldIn(service, typeName, fieldName),
    );
  }

  /** The services that a normalized selection needs. Undefined if it needs any other, or has a directive. */
  servicesFor(selectionSet: SelectionSetNode, parent: GraphQLCompositeType): Set<JoinedService> | undefined {
    const services = new Set<JoinedService>();
    const isServed = (set: SelectionSetNode | undefined, type: unknown): boolean =>
      (set?.selections ?? []).every((node) => {
        if (!isCompositeType(type) || node.kind === Kind.FRAGMENT_SPREAD || node.directives?.length)
          return false;
        if (node.kind === Kind.INLINE_FRAGMENT)
          return isServed(
            node.selectionSet,
            this.schema.getType(node.typeCondition?.name.value ?? type.name),
          );
        if (node.name.value === '__typename') return true;

        const implementations = isObjectType(type) ? [type] : this.schema.getPossibleTypes(type);
        for (const { name } of implementations) {
          const owner = this.ownerOf(name, node.name.value);
          if (!owner) return false;
          services.add(owner);
        }
        return isServed(node.selectionSet, getNamedType(fieldDefinition(type, node.name.value)?.type));
      });
    return isServed(selectionSet, parent) ? services : undefined;
  }
}
