import { foldName } from '../feeds/names.js';
import { PRIVATE_PREFIX } from '../feeds/privacy.js';
import { own } from '../feeds/record.js';
import { CATEGORY_FIELD, type FieldRole, ID_FIELD } from './document.js';
import type { Field } from './indexing/field.js';
import type { ForwardIndex } from './indexing/forward-index.js';
import type { IndexView } from './indexing/index-view.js';
import type { Bucketing } from './results/buckets.js';
import type { IndexSettings } from './settings.js';

/** What one kind of document is like before a shop sets anything. */
export interface Conventions {
  /** The attributes that have a meaning. No other is left out of the automatic facets. */
  readonly roles: ReadonlyMap<string, FieldRole>;
  /** Other names under which callers may filter and facet on a field. */
  readonly aliases: ReadonlyMap<string, string>;
  /** The same for sorting. They go before `aliases`. */
  readonly sortAliases: ReadonlyMap<string, string>;
  /** Other attributes that mean the same. One is used where no document has the field itself. */
  readonly standIns?: ReadonlyMap<string, string>;
  /** The fields that never hold text. */
  readonly numbers?: readonly string[];
  readonly facets: readonly string[];
  readonly ranges: readonly string[];
}

export const NOT_SEARCHED: FieldRole = { kind: 'text', weight: 0, usualLength: 1 };
export const LINK: FieldRole = { ...NOT_SEARCHED, kind: 'prose' };
const OTHER_ATTRIBUTE: FieldRole = { kind: 'unknown', weight: 0.5, usualLength: 3 };
const PRIVATE_ATTRIBUTE: FieldRole = { ...OTHER_ATTRIBUTE, weight: 0 };

/** An attribute with more values than this makes a facet only if each is shared by several documents. */
const FEW_VALUES = 30;
const USES_PER_VALUE = 5;

function makesGoodFacet({ usage }: Field): boolean {
  const isRepetitive = usage.distinct <= Math.max(FEW_VALUES, usage.all / USES_PER_VALUE);
  return usage.distinct > 1 && usage.choices > usage.all * 0.8 && isRepetitive;
}

/** What may be done with each attribute: the conventions, under a shop's settings. */
export class AttributeRules {
  readonly settings: IndexSettings;
  readonly #conventions: Conventions;
  readonly #roles: Map<string, FieldRole>;
  readonly #privateNames: readonly string[];
  /** A catalog can have thousands of attributes to choose from. */
  readonly #defaultFacets = new WeakMap<ForwardIndex, { revision: number; names: readonly string[] }>();

  constructor(conventions: Conventions, settings: IndexSettings) {
    this.settings = settings;
    this.#conventions = conventions;
    this.#roles = new Map(conventions.roles);
    const configured = Object.entries(settings.attributes);
    this.#privateNames = configured.filter(([, it]) => it.private).map(([name]) => foldName(name));
    for (const [name, { searchable, weight }] of configured) {
      const role = this.roleOf(name);
      if (searchable === false) this.#roles.set(name, { ...role, weight: 0 });
      else if (searchable || weight) {
        const kind = role.kind === 'unknown' ? 'text' : role.kind;
        this.#roles.set(name, { ...role, kind, weight: weight ?? (role.weight || 1) });
      }
    }
    for (const [name, role] of this.#roles) {
      if (this.isPrivate(name)) this.#roles.set(name, { ...role, weight: 0 });
    }
  }

  roleOf(name: string): FieldRole {
    return this.#roles.get(name) ?? (this.isPrivate(name) ? PRIVATE_ATTRIBUTE : OTHER_ATTRIBUTE);
  }

  /** Feeds respell names and flatten objects, and neither may let a secret out: `cost` covers `Cost` and `cost.net`. */
  isPrivate(name: string): boolean {
    if (name.startsWith(PRIVATE_PREFIX)) return true;
    if (this.#privateNames.length === 0) return false;
    const folded = foldName(name);
    return this.#privateNames.some((it) => folded.startsWith(it) && (folded[it.length] ?? '.') === '.');
  }

  isReturned(name: string): boolean {
    return !this.isPrivate(name) && own(this.settings.attributes, name)?.returned !== false;
  }

  /** The index's name for a field that a caller names. Private ones included, as rules need. */
  fieldNamed(name: string, use: 'filter' | 'sort' = 'filter'): string {
    const { aliases, sortAliases } = this.#conventions;
    return (use === 'sort' ? sortAliases.get(name) : undefined) ?? aliases.get(name) ?? name;
  }

  /** The same, or its stand-in in a catalog that has only that. */
  fieldIn(view: IndexView, name: string, use: 'filter' | 'sort' = 'filter'): string {
    const field = this.fieldNamed(name, use);
    const other = this.#conventions.standIns?.get(field);
    return other && this.#usage(field, view) === 0 && this.isKnown(other, view) ? other : field;
  }

  holdsNumbers(field: string): boolean {
    return this.#conventions.numbers?.includes(field) ?? false;
  }

  /** Whether shoppers may use the field. A private one is indistinguishable from one that nothing has. */
  isKnown(field: string, view: IndexView): boolean {
    if (this.isPrivate(field)) return false;
    const isBuiltIn = field === ID_FIELD || field === CATEGORY_FIELD || this.#conventions.roles.has(field);
    return isBuiltIn || own(this.settings.attributes, field) !== undefined || this.#usage(field, view) > 0;
  }

  isFacetable(field: string): boolean {
    return !this.isPrivate(field) && own(this.settings.attributes, field)?.facetable !== false;
  }

  /** The conventional facets, the shop's, and then the most used of the attributes that make good ones. */
  defaultFacets({ shared: { values } }: IndexView): readonly string[] {
    const known = this.#defaultFacets.get(values);
    if (known?.revision === values.usageRevision) return known.names;
    const names = this.#chooseFacets(values.fields);
    this.#defaultFacets.set(values, { revision: values.usageRevision, names });
    return names;
  }

  #chooseFacets(fields: readonly Field[]): string[] {
    const { attributes, autoFacets } = this.settings;
    const named = [
      ...this.#conventions.facets,
      ...Object.keys(attributes).filter((it) => attributes[it]?.facetable),
    ];
    const automatic = fields
      .filter((it) => makesGoodFacet(it) && this.isFacetable(it.name) && this.isReturned(it.name))
      .filter(({ name }) => !named.includes(name) && !this.#conventions.roles.has(name))
      .sort((a, b) => b.usage.all - a.usage.all || (a.name < b.name ? -1 : 1))
      .slice(0, autoFacets);
    return [...new Set([...named, ...automatic.map(({ name }) => name)])].filter((it) =>
      this.isFacetable(it),
    );
  }

  defaultRanges(): string[] {
    const names = [...this.#conventions.ranges, ...Object.keys(this.settings.ranges)];
    return [...new Map(names.map((name) => [this.fieldNamed(name), name])).values()];
  }

  /** How the shop cuts a field into ranges, under whichever of its names. */
  bucketingOf(field: string): Bucketing | undefined {
    return Object.entries(this.settings.ranges).find(([name]) => this.fieldNamed(name) === field)?.[1];
  }

  #usage(field: string, view: IndexView): number {
    return view.shared.values.field(field)?.usage.all ?? 0;
  }
}
