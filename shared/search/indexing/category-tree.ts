import type { Category, CategoryPath } from '../../feeds/record.js';
import type { Archive } from '../storage/archive.js';

export interface CategoryNode extends Category {
  /** From the root down to this category. */
  readonly path: CategoryPath;
}

/** The categories that the documents of one view are in. */
export class CategoryTree {
  /** By each path's JSON. */
  #uses = new Map<string, number>();
  #nodes: Map<string, CategoryNode> | undefined;

  /** By id, each parent before its children. */
  get nodes(): ReadonlyMap<string, CategoryNode> {
    this.#nodes ??= this.#build();
    return this.#nodes;
  }

  countUse(pathJson: string, change: 1 | -1): void {
    const before = this.#uses.get(pathJson) ?? 0;
    if (before + change === 0) this.#uses.delete(pathJson);
    else this.#uses.set(pathJson, before + change);
    if (before === 0 || before + change === 0) this.#nodes = undefined;
  }

  serialize(archive: Archive): void {
    this.#uses = archive.value(this.#uses);
  }

  /**
   * Feeds put one id under two names or two parents. The shortest path wins, which rules out a cycle,
   * and then the first in alphabetical order, which does not depend on the order of arrival.
   */
  #build(): Map<string, CategoryNode> {
    let paths = [...this.#uses.keys()].sort().map((json): CategoryPath => JSON.parse(json));
    const nodes = new Map<string, CategoryNode>();
    for (let depth = 0; paths.length > 0; depth++) {
      for (const path of paths) {
        const step = path[depth];
        if (!step || nodes.has(step.id)) continue;
        const parent = path[depth - 1];
        nodes.set(step.id, { ...step, path: [...((parent && nodes.get(parent.id)?.path) ?? []), step] });
      }
      paths = paths.filter(({ length }) => length > depth + 1);
    }
    return nodes;
  }
}
