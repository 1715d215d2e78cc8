import { type DocumentNode, type FieldNode, Kind, type SelectionSetNode, visit } from 'graphql';
import { fragmentsIn } from '../../shared/graphql/fragments.js';

const pairsAmong = (count: number): number => (count * (count - 1)) / 2;

/** Validation prints both fields' arguments for each comparison. This many characters cost as much as one more. */
const CHARACTERS_PER_COMPARISON = 100;

function weightOf({ arguments: given = [] }: FieldNode): number {
  const characters = (given.at(-1)?.loc?.end ?? 0) - (given[0]?.loc?.start ?? 0);
  return 1 + 5 * given.length + Math.floor(characters / CHARACTERS_PER_COMPARISON);
}

/**
 * Whether validation would make more than `most` comparisons. In every selection set, its rule that overlapping
 * fields can be merged compares each pair of fragments, and each pair of fields with one response key.
 * So a document within all the other limits could take it minutes.
 */
export function hasMoreOverlaps(document: DocumentNode, most: number): boolean {
  const fragments = fragmentsIn(document);
  let count = 0;

  function compare(selectionSets: readonly SelectionSetNode[]): void {
    const groups = new Map<string, FieldNode[]>();
    const spread = new Set<string>();
    const pending = [...selectionSets];
    for (const { selections } of pending) {
      for (const node of selections) {
        if (node.kind === Kind.FIELD) {
          const key = (node.alias ?? node.name).value;
          if (!groups.get(key)?.push(node)) groups.set(key, [node]);
        } else if (node.kind === Kind.INLINE_FRAGMENT) {
          pending.push(node.selectionSet);
        } else if (!spread.has(node.name.value)) {
          spread.add(node.name.value);
          const fragment = fragments.get(node.name.value);
          if (fragment) pending.push(fragment.selectionSet);
        }
      }
    }

    count += pending.length + groups.size + pairsAmong(spread.size);
    for (const group of groups.values()) {
      if (group.length === 1 || count > most) continue;
      count += (group.reduce((sum, node) => sum + weightOf(node), 0) * (group.length - 1)) / 2;
      const inner = group.flatMap(({ selectionSet }) => selectionSet ?? []);
      if (inner.length > 1) compare(inner);
    }
  }

  visit(document, {
    SelectionSet(node) {
      if (count <= most) compare([node]);
    },
  });
  return count > most;
}
