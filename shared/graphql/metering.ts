import {
  defaultFieldResolver,
  type FieldNode,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLNamedType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  type GraphQLType,
  getNamedType,
  getNullableType,
  isCompositeType,
  isInterfaceType,
  isIntrospectionType,
  isListType,
  isObjectType,
  Kind,
  OperationTypeNode,
  type SelectionSetNode,
} from 'graphql';
import type { Budget } from './budget.js';

/**
 * A hidden property of the resolver context. A WeakMap will not do: V8's minor collections keep its values alive, a
 * budget refers to its context, and so every request would last until a full collection.
 */
const BUDGET = Symbol('budget');

type Resolver = GraphQLFieldResolver<unknown, { readonly [BUDGET]?: Budget } | undefined>;

/** Charges `budget` for whatever metered resolvers do with this context. */
export function useBudget(context: object, budget: Budget): void {
  Object.defineProperty(context, BUDGET, { value: budget, configurable: true });
}

const isList = (type: GraphQLType): boolean => isListType(getNullableType(type));

const isEntity = ({ astNode }: GraphQLNamedType): boolean =>
  astNode?.directives?.some(({ name }) => name.value === 'key') ?? false;

/** The fields that a selection gives one object, without those inside lists, which count for themselves. */
function countFields(
  selectionSet: SelectionSetNode | undefined,
  parent: GraphQLNamedType | undefined,
  info: GraphQLResolveInfo,
): number {
  const fields = isObjectType(parent) || isInterfaceType(parent) ? parent.getFields() : {};
  let count = 0;
  for (const node of selectionSet?.selections ?? []) {
    if (node.kind === Kind.FIELD) {
      const type = fields[node.name.value]?.type;
      count += type && !isList(type) ? 1 + countFields(node.selectionSet, getNamedType(type), info) : 1;
    } else {
      const fragment = node.kind === Kind.FRAGMENT_SPREAD ? info.fragments[node.name.value] : node;
      const condition = fragment?.typeCondition && info.schema.getType(fragment.typeCondition.name.value);
      count += countFields(fragment?.selectionSet, condition ?? parent, info);
    }
  }
  return count;
}

const valuesPerEntry = new WeakMap<readonly FieldNode[], number>();

function valuesIn(list: readonly unknown[], info: GraphQLResolveInfo): number {
  let perEntry = valuesPerEntry.get(info.fieldNodes);
  if (perEntry === undefined) {
    const type = getNamedType(info.returnType);
    perEntry = info.fieldNodes.reduce((sum, node) => sum + countFields(node.selectionSet, type, info), 1);
    valuesPerEntry.set(info.fieldNodes, perEntry);
  }
  return perEntry * (Array.isArray(list[0]) ? list.flat().length : list.length);
}

/** Only lists make an answer larger than its document, so their entries are counted before they are completed. */
function counted(resolve: Resolver, listsEntities: boolean): Resolver {
  function admit(list: unknown, budget: Budget, info: GraphQLResolveInfo): unknown {
    if (!Array.isArray(list)) return list;
    if (listsEntities) budget.reserveEntities(list.length);
    return budget.reserve(valuesIn(list, info)) ? list : [];
  }

  return (parent, args, context, info) => {
    const budget = context?.[BUDGET];
    if (budget?.refusal) return [];
    const result = resolve(parent, args, context, info);
    if (!budget) return result;
    return result instanceof Promise
      ? result.then((list) => admit(list, budget, info))
      : admit(result, budget, info);
  };
}

function timeSliced(resolve: Resolver): Resolver {
  return (parent, args, context, info) => {
    const budget = context?.[BUDGET];
    if (budget?.refusal) return null;
    if (!budget?.mustYield) return resolve(parent, args, context, info);
    return budget.yield().then(() => {
      if (info.operation.operation === OperationTypeNode.QUERY) budget.stopIfClientLeft();
      return budget.refusal ? null : resolve(parent, args, context, info);
    });
  };
}

/** Wraps a field's resolver, in place, so that an operation keeps to its budget under either runner. */
export function meterField(field: GraphQLField<unknown, object | undefined>, isRoot = false): void {
  const type = getNamedType(field.type);
  if (field.resolve && (isRoot || isCompositeType(type))) field.resolve = timeSliced(field.resolve);
  if (isList(field.type)) field.resolve = counted(field.resolve ?? defaultFieldResolver, isEntity(type));
}

export function meterResolvers(schema: GraphQLSchema): void {
  const roots = [schema.getQueryType(), schema.getMutationType()];
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const field of Object.values(type.getFields())) meterField(field, roots.includes(type));
  }
}
