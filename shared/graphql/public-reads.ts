import { type DocumentNode, Kind, OperationTypeNode, parse, type SelectionSetNode } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Caller } from '../auth/caller.js';
import { type DataVersion, type Validator, withTags } from '../database/data-version.js';
import type { Executor, SubgraphMeta } from './executor.js';

/** Whether a root field's answer is the same for every caller in one scope. */
export type IsPublic = (field: string, caller: Caller) => boolean;

/** Stands for whatever is not plainly a field of a query, and is never public. */
const OPAQUE = '';

function fieldsIn({ selections }: SelectionSetNode): string[] {
  return selections.flatMap((selection) => {
    if (selection.kind === Kind.FIELD) return selection.name.value;
    return selection.kind === Kind.INLINE_FRAGMENT ? fieldsIn(selection.selectionSet) : OPAQUE;
  });
}

function rootFields({ definitions }: DocumentNode): string[] {
  return definitions.flatMap((definition) => {
    if (definition.kind !== Kind.OPERATION_DEFINITION) return [];
    return definition.operation === OperationTypeNode.QUERY ? fieldsIn(definition.selectionSet) : OPAQUE;
  });
}

/**
 * Takes what resolvers have noted. `before` is the data version from before they ran, and is given for a public
 * answer. That gets a validator, unless its data changed in the meantime.
 */
export function takeNotes({ notes }: Caller, data: DataVersion, before: Validator | undefined): SubgraphMeta {
  const validator = before && notes && withTags(before, notes.cacheTags);
  return {
    validator: validator && data.holds(validator) ? validator : undefined,
    observations: notes?.observations.splice(0),
  };
}

/** Marks public answers with the version of the data that they came from, which lets the gateway cache them. */
export function versionPublicReads(
  execute: Executor<Caller>,
  isPublic: IsPublic,
  data: DataVersion,
): Executor<Caller> {
  const fieldsOf = new LRUCache<string, string[]>({
    maxSize: 1_000_000,
    sizeCalculation: (_, query) => query.length,
    memoMethod: (query) => rootFields(parse(query)),
  });

  return async (request, caller) => {
    const before = data.current();
    const result = await execute(request, caller);
    const isShared =
      !result.errors &&
      fieldsOf
        .memo(request.query)
        .every((field) => field === '__typename' || (field !== OPAQUE && isPublic(field, caller)));
    return { ...result, subgraphMeta: takeNotes(caller, data, isShared ? before : undefined) };
  };
}
