import type { EntrySource } from '../../../shared/config/editable.js';
import {
  isGroup,
  productGroupSettings,
  type Selector,
  type Target,
} from '../../../shared/merchandising/targets.js';
import type { AttributeRules } from '../../../shared/search/attribute-rules.js';
import { ID_FIELD } from '../../../shared/search/document.js';
import { type Condition, type FieldCondition, mapLeaves } from '../../../shared/search/results/condition.js';

export function anyOf(selectors: readonly Selector[]): Condition {
  const ids = selectors.filter((it) => typeof it === 'string');
  const conditions = selectors.flatMap((it) => (typeof it === 'string' ? [] : [it.where]));
  return { any: ids.length > 0 ? [{ field: ID_FIELD, values: ids }, ...conditions] : conditions };
}

/** Turns what a rule names into what the index knows: groups into their members, and attributes into fields. */
export class TargetReader {
  readonly #source: EntrySource;
  readonly #attributes: AttributeRules;
  readonly #complete: (leaf: FieldCondition) => FieldCondition;

  /** `complete` adds to a condition what the index cannot know. */
  constructor(source: EntrySource, attributes: AttributeRules, complete = (leaf: FieldCondition) => leaf) {
    this.#complete = complete;
    this.#source = source;
    this.#attributes = attributes;
  }

  field(name: string): string {
    return this.#attributes.fieldNamed(name);
  }

  selectors(targets: readonly Target[]): Selector[] {
    return targets
      .flatMap((target) => (isGroup(target) ? this.#members(target.group) : [target]))
      .map((selector) =>
        typeof selector === 'string' ? selector : { where: this.#indexed(selector.where) },
      );
  }

  condition(targets: readonly Target[]): Condition {
    return anyOf(this.selectors(targets));
  }

  #members(group: string): readonly Selector[] {
    return this.#source.entries(productGroupSettings).find(({ id }) => id === group)?.value ?? [];
  }

  #indexed(condition: Condition): Condition {
    return mapLeaves(condition, (leaf) => this.#complete({ ...leaf, field: this.field(leaf.field) }));
  }
}
