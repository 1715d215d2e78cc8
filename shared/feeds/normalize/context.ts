import type { Warn } from '../errors.js';
import { checkName, foldName } from '../names.js';
import type { CatalogKind } from '../record.js';
import { type FeedSettings, renamer } from '../settings.js';
import { type Converter, type ConverterContext, RESERVED } from './reserved.js';

/** How one attribute name of a feed is treated. */
export interface NameRule {
  readonly storedAs: string;
  /** Set for a reserved attribute. */
  readonly convert: Converter | undefined;
  /** True when the shop's settings asked for `storedAs`. */
  readonly configured: boolean;
  readonly irregular: boolean;
}

const REGULAR_NAME: Record<CatalogKind, RegExp> = {
  products: /^(?!(?:op|path|views|variants|attributes)$)(?:private\.)?[\p{L}_][\p{L}\p{N}_ ]*$/u,
  articles: /^(?!(?:item_id|uid|catalog_views)$)[A-Za-z_]\w*$/,
};

const MAX_REMEMBERED = 100_000;

/** The settings for normalizing one feed's records, with the name rules and categories seen so far. */
export class NormalizeContext implements ConverterContext {
  readonly kind: CatalogKind;
  readonly settings: FeedSettings;
  readonly warn: Warn;
  readonly #reserved: ReadonlyMap<string, string>;
  readonly #renamed: (name: string) => string | undefined;
  readonly #rules = new Map<string, NameRule>();
  readonly #categoryNames = new Map<string, string>();

  constructor(kind: CatalogKind, settings: FeedSettings, warn: Warn) {
    this.kind = kind;
    this.settings = settings;
    this.warn = warn;
    this.#reserved = new Map([...RESERVED[kind].keys()].map((name) => [foldName(name), name]));
    this.#renamed = renamer(settings);
  }

  /** Every attribute name that the feed has used. */
  get rules(): ReadonlyMap<string, NameRule> {
    return this.#rules;
  }

  ruleFor(name: string): NameRule {
    const known = this.#rules.get(name);
    if (known) return known;
    const folded = foldName(checkName(name, 'attribute name'));
    const renamed = this.#renamed(name);
    const storedAs = renamed ?? this.#reserved.get(folded) ?? name;
    const rule = {
      storedAs,
      convert: RESERVED[this.kind].get(storedAs),
      configured: renamed !== undefined,
      irregular: !REGULAR_NAME[this.kind].test(storedAs),
    };
    if (this.#rules.size < MAX_REMEMBERED) this.#rules.set(name, rule);
    return rule;
  }

  storedName(name: string): string {
    return name && this.ruleFor(name).storedAs;
  }

  noteCategory(id: string, name: string): void {
    const known = this.#categoryNames.get(id);
    if (known === undefined && this.#categoryNames.size < MAX_REMEMBERED) this.#categoryNames.set(id, name);
    else if (known !== undefined && known !== name)
      this.warn('CATEGORY_NAME_CLASH', `${id}: ${known}, ${name}`);
  }
}
