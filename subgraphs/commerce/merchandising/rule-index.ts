import type { ConfigEntry, EntrySource } from '../../../shared/config/editable.js';
import { type Campaign, campaignSettings } from '../../../shared/merchandising/campaigns.js';
import { ANY, type Rule, ruleSettings } from '../../../shared/merchandising/rule.js';
import { addTo, namesQueries, QueryTable } from './query-table.js';
import { allows, type Occasion, specificity } from './rule-context.js';

/** A rule, and where it comes from. */
export interface FiledRule {
  readonly rule: Rule;
  readonly changedAt: number;
  /** Its place in its list. */
  readonly place: number;
  readonly campaign?: string;
  readonly isDraft?: boolean;
}

/** Changes to the saved rules that last for one search. */
export interface Drafts {
  readonly rules: readonly Rule[];
  readonly hidden: readonly string[];
}

const namesCategories = ({ scope }: Rule): boolean => scope.category?.includes(ANY) === false;

function isInForce({ enabled, start = -Infinity, end = Infinity, scope }: Rule, occasion: Occasion): boolean {
  const { channel, catalog, view, customerGroup } = occasion.scope;
  return (
    enabled &&
    start <= occasion.time &&
    occasion.time < end &&
    allows(scope.channel, channel) &&
    allows(scope.catalog, catalog) &&
    allows(scope.view, view) &&
    allows(scope.customerGroup, customerGroup)
  );
}

/** A list of rules, filed by query and category so that a search never meets those of other pages. */
class Rulebook {
  readonly ids: ReadonlySet<string>;
  readonly #byQuery: QueryTable<FiledRule>;
  readonly #byCategory = new Map<string, FiledRule[]>();
  readonly #forAllQueries: readonly FiledRule[];
  readonly #forAllPages: readonly FiledRule[];

  constructor(rules: readonly FiledRule[]) {
    this.ids = new Set(rules.map(({ rule }) => rule.id));
    this.#byQuery = new QueryTable(rules, ({ rule }) => rule.scope);
    this.#forAllQueries = rules.filter(({ rule }) => rule.scope.query?.includes(ANY));
    this.#forAllPages = rules.filter(({ rule }) => !rule.scope.query && !rule.scope.category);
    for (const filed of rules) {
      for (const id of filed.rule.scope.category ?? []) addTo(this.#byCategory, id, filed);
    }
  }

  matching(occasion: Occasion): FiledRule[] {
    const { texts, category, searchType, scope } = occasion;
    const found = new Set([
      ...this.#byQuery.find(texts, scope.locale),
      ...(texts.length > 0 ? this.#forAllQueries : []),
      ...((category !== undefined && this.#byCategory.get(category)) || []),
      ...((searchType === 'category' && this.#byCategory.get(ANY)) || []),
      ...this.#forAllPages.filter(({ rule }) => isInForce(rule, occasion)),
    ]);
    return [...found].filter(({ rule }) => isInForce(rule, occasion));
  }
}

/** By the entries that they were built from, which stay the same objects until they change. */
const rulebooks = new WeakMap<object, Rulebook>();

function rulebookFor(key: object, rules: () => FiledRule[]): Rulebook {
  const rulebook = rulebooks.get(key) ?? new Rulebook(rules());
  rulebooks.set(key, rulebook);
  return rulebook;
}

function savedRules(entries: readonly ConfigEntry<Rule>[]): Rulebook {
  return rulebookFor(entries, () =>
    entries.map(({ value, changedAt }, place) => ({ rule: value, changedAt, place })),
  );
}

function campaignRules(entry: ConfigEntry<Campaign>): Rulebook {
  const { id: campaign, value, changedAt } = entry;
  return rulebookFor(entry, () => value.rules.map((rule, place) => ({ rule, changedAt, place, campaign })));
}

function draftRules(
  { rules }: Drafts,
  inCampaign: Rulebook | undefined,
  served: string | undefined,
): Rulebook {
  // The draft of a campaign's rule has to rank as it will once it is saved.
  const campaignOf = ({ id }: Rule) => (inCampaign?.ids.has(id) ? served : undefined);
  const changedAt = Number.MAX_SAFE_INTEGER;
  return new Rulebook(
    rules.map((rule, place) => ({ rule, changedAt, place, campaign: campaignOf(rule), isDraft: true })),
  );
}

function weightOf({ rule, campaign }: FiledRule): number {
  const { scope } = rule;
  return specificity([
    campaign,
    namesQueries(scope) && scope.match === 'exact',
    namesQueries(scope),
    namesCategories(rule),
    scope.query ?? scope.category,
    scope.customerGroup,
    scope.view,
    scope.channel,
    scope.catalog,
  ]);
}

/**
 * The rules for an occasion, in the order that settles a clash within one operation: a campaign's first, then
 * the more specific, then the newer. A campaign's rule replaces the saved one with its id, and a draft either.
 */
export function rulesFor(source: EntrySource, occasion: Occasion, drafts?: Drafts): FiledRule[] {
  const served = occasion.scope.campaign;
  const campaign = source.entries(campaignSettings).find(({ id }) => id === served);
  const inCampaign = campaign && campaignRules(campaign);
  const layers = [
    drafts && draftRules(drafts, inCampaign, served),
    inCampaign,
    savedRules(source.entries(ruleSettings)),
  ];
  const isReplaced = (id: string, depth: number) =>
    layers.slice(0, depth).some((above) => above?.ids.has(id));
  return layers
    .flatMap(
      (layer, depth) => layer?.matching(occasion).filter(({ rule }) => !isReplaced(rule.id, depth)) ?? [],
    )
    .filter(({ rule, isDraft }) => isDraft || !drafts?.hidden.includes(rule.id))
    .sort((a, b) => weightOf(b) - weightOf(a) || b.changedAt - a.changedAt || a.place - b.place);
}
