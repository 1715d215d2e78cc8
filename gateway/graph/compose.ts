import { type DocumentNode, isTypeDefinitionNode, parse } from 'graphql';
import { LRUCache } from 'lru-cache';
import { messageOf, quote } from '../../shared/errors.js';
import { composeSupergraph } from '../../shared/graphql/supergraph.js';
import { withoutYielded } from '../../shared/graphql/yielding-names.js';
import { shortKey } from '../../shared/short-key.js';
import { exposesRestricted, restrictedElements } from './access-directives.js';
import { expandBareKeys } from './bare-keys.js';
import { withoutLoneCompanions } from './companions.js';

/** SDL by subgraph name. */
export type Schemas = ReadonlyMap<string, string>;

export interface Composition {
  /** What the supergraph is made of. */
  readonly schemas: Schemas;
  /** Undefined while nothing composes. */
  readonly supergraph: string | undefined;
  /** Why a subgraph's newest schema is not in it, by subgraph name. */
  readonly rejections: ReadonlyMap<string, string>;
}

export const NOTHING_COMPOSED: Composition = {
  schemas: new Map(),
  supergraph: undefined,
  rejections: new Map(),
};

function requireUnrestricted(typeDefs: DocumentNode): DocumentNode {
  const uses = [...restrictedElements(typeDefs)].map(([element, directive]) => `${directive} on ${element}`);
  if (uses.length === 0) return typeDefs;
  throw new Error(`The gateway does not enforce ${uses.join(', ')}. Check access in the subgraph itself.`);
}

type Outcome = { readonly supergraph: string } | { readonly cause: string };

function composeAfresh(schemas: Schemas): Outcome {
  try {
    // The data source finds a subgraph by its name, so the supergraph holds no real address.
    const subgraphs = [...schemas].map(([name, sdl]) => ({
      name,
      url: `subgraph:${name}`,
      typeDefs: expandBareKeys(requireUnrestricted(parse(sdl))),
    }));
    return { supergraph: composeSupergraph(withoutYielded(withoutLoneCompanions(subgraphs))) };
  } catch (error) {
    return { cause: messageOf(error) };
  }
}

/**
 * Composing blocks for a good part of a second, and the same schemas come up again: in a later round below, or in
 * another server of this process.
 */
const outcomes = new LRUCache<string, Outcome, Schemas>({
  max: 20,
  memoMethod: (_key, _stale, { context }) => composeAfresh(context),
});

const tryComposing = (schemas: Schemas): Outcome =>
  outcomes.memo(shortKey([...schemas]), { context: schemas });

function typesDefinedIn(sdl: string): string[] {
  try {
    return parse(sdl)
      .definitions.filter(isTypeDefinitionNode)
      .map(({ name }) => name.value);
  } catch {
    return [];
  }
}

/** Names the types behind a failure that another subgraph has too, since the two may only share the name. */
function renameAdvice(name: string, schemas: Schemas, cause: string): string {
  const taken = new Set([...schemas].flatMap(([other, sdl]) => (other === name ? [] : typesDefinedIn(sdl))));
  const clashes = typesDefinedIn(schemas.get(name) ?? '').filter(
    (type) =>
      taken.has(type) && !/^(_|Query$|Mutation$)/.test(type) && new RegExp(`"${type}[".]`).test(cause),
  );
  if (clashes.length === 0) return '';
  const prefix = name.replace(/[^A-Za-z]/g, '').replace(/^./, (letter) => letter.toUpperCase()) || 'Other';
  const example = clashes.map((type) => `${type}: ${prefix}${type}`).join(', ');
  return ` The graph already has ${clashes.join(', ')}. If its own means something else, set subgraphs.${name}.renameTypes to { ${example} }.`;
}

/** A subgraph's last good schema must not go on serving a field that its newest one restricts. */
function withoutExposed(lastGood: Composition, latest: Schemas): Composition {
  const safe = [...lastGood.schemas].filter(([name, sdl]) => {
    const newest = latest.get(name) ?? sdl;
    try {
      return newest === sdl || !exposesRestricted(parse(sdl), parse(newest));
    } catch {
      // A schema that cannot be parsed says nothing about access.
      return true;
    }
  });
  return safe.length === lastGood.schemas.size ? lastGood : compose(new Map(safe), NOTHING_COMPOSED);
}

/**
 * Composes the latest schemas. When they do not all fit, it builds on the last good graph one change at a
 * time, in the order given, so that a subgraph's mistake holds back that subgraph alone.
 */
export function compose(latest: Schemas, lastGood: Composition): Composition {
  const whole = tryComposing(latest);
  if ('supergraph' in whole) return { ...whole, schemas: latest, rejections: new Map() };

  let { schemas, supergraph } = withoutExposed(lastGood, latest);
  const rejections = new Map<string, string>();
  // A change may depend on one that comes later, so go round until nothing more fits.
  for (let before: Schemas | undefined; before !== schemas; ) {
    before = schemas;
    rejections.clear();
    for (const [name, sdl] of latest) {
      if (schemas.get(name) === sdl) continue;
      const candidate = new Map(schemas).set(name, sdl);
      const outcome = tryComposing(candidate);
      if ('supergraph' in outcome) [schemas, supergraph] = [candidate, outcome.supergraph];
      else
        rejections.set(
          name,
          `The schema of ${quote(name)} does not compose: ${outcome.cause}${renameAdvice(name, candidate, outcome.cause)}`,
        );
    }
  }
  return { schemas, supergraph, rejections };
}

/** For a supergraph that passed every check and still failed to load: any change in it may be the cause. */
export function rejectChanges(latest: Schemas, lastGood: Composition, cause: string): Composition {
  const changed = [...latest.keys()].filter((name) => lastGood.schemas.get(name) !== latest.get(name));
  const rejection = `The graph with its newest schema could not be loaded: ${cause}`;
  return { ...lastGood, rejections: new Map(changed.map((name) => [name, rejection])) };
}
