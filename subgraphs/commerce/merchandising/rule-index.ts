import type { ConfigEntry, EntrySource } from '../../../shared/config/editable.js';
import { type Campaign, campaignSettings } from '../../../shared/merchandising/campaigns.js';
import { ANY, limitOf, type Rule, ruleSettings } from '../../../shared/merchandising/rule.js';
import { addTo, namesQueries, QueryTable } from './query-table.js';
import { allows, type RuleContext, specificity } from './rule-context.js';

/** A rule, and where it comes from. */
export interface SourcedRule {
  readonly rule: Rule;
  readonly changedAt: number;
  readonly listIndex: number;
  readonly campaign?: string;
  readonly isDraft?: boolean;
}

/** Changes to the saved rules that last for one search. */
export interface Drafts {
  readonly rules: readonly Rule[];
  readonly hidden: readonly string[];
}

const namesCategories = ({ scope }: Rule): boolean => scope.category?.includes(ANY) === false;

function isInForce(
  { enabled, start = -Infinity, end = Infinity, scope }: Rule,
  context: RuleContext,
): boolean {
  const { channel, catalog, view, customerGroup } = context.scope;
  return (
    enabled &&
    start <= context.time &&
    context.time < end &&
    allows(scope.channel, channel) &&
    allows(scope.catalog, catalog) &&
    allows(scope.view, view) &&
    allows(scope.customerGroup, customerGroup)
  );
}

/** A list of rules, indexed by query and category so that a search never scans those of other pages. */
class RuleIndex {
  readonly ids: ReadonlySet<string>;
  readonly #byQuery: QueryTable<SourcedRule>;
  readonly #byCategory = new Map<string, SourcedRule[]>();
  readonly #forAllQueries: readonly SourcedRule[];
  readonly #forAllPages: readonly SourcedRule[];

  constructor(rules: readonly SourcedRule[]) {
    this.ids = new Set(rules.map(({ rule }) => rule.id));
    this.#byQuery = new QueryTable(rules, ({ rule }) => rule.scope);
    this.#forAllQueries = rules.filter(({ rule }) => rule.scope.query?.includes(ANY));
    this.#forAllPages = rules.filter(({ rule }) => !rule.scope.query && !rule.scope.category);
    for (const sourced of rules) {
      for (const id of sourced.rule.scope.category ?? []) addTo(this.#byCategory, id, sourced);
    }
  }

  matching(context: RuleContext): SourcedRule[] {
    const { texts, category, searchType, scope } = context;
    const found = new Set([
      ...this.#byQuery.find(texts, scope.locale),
      ...(texts.length > 0 ? this.#forAllQueries : []),
      ...((category !== undefined && this.#byCategory.get(category)) || []),
      ...((searchType === 'category' && this.#byCategory.get(ANY)) || []),
      ...this.#forAllPages.filter(({ rule }) => isInForce(rule, context)),
    ]);
    return [...found].filter(({ rule }) => isInForce(rule, context));
  }
}

/** By the entries that they were built from, which stay the same objects until they change. */
const ruleIndexes = new WeakMap<object, RuleIndex>();

function ruleIndexFor(key: object, rules: () => SourcedRule[]): RuleIndex {
  const ruleIndex = ruleIndexes.get(key) ?? new RuleIndex(rules());
  ruleIndexes.set(key, ruleIndex);
  return ruleIndex;
}

function savedRules(entries: readonly ConfigEntry<Rule>[]): RuleIndex {
  return ruleIndexFor(entries, () =>
    entries.map(({ value, changedAt }, listIndex) => ({ rule: value, changedAt, listIndex })),
  );
}

function campaignRules(entry: ConfigEntry<Campaign>): RuleIndex {
  const { id: campaign, value, changedAt } = entry;
  return ruleIndexFor(entry, () =>
    value.rules.map((rule, listIndex) => ({ rule, changedAt, listIndex, campaign })),
  );
}

function draftRules(
  { rules }: Drafts,
  inCampaign: RuleIndex | undefined,
  served: string | undefined,
): RuleIndex {
  // The draft of a campaign's rule has to rank as it will once it is saved.
  const campaignOf = ({ id }: Rule) => (inCampaign?.ids.has(id) ? served : undefined);
  const changedAt = Number.MAX_SAFE_INTEGER;
  return new RuleIndex(
    rules.map((rule, listIndex) => ({
      rule,
      changedAt,
      listIndex,
      campaign: campaignOf(rule),
      isDraft: true,
    })),
  );
}

function weightOf({ rule, campaign }: SourcedRule): number {
  const { scope } = rule;
  return specificity([
    campaign,
    namesQueries(scope) && scope.match === 'exact',
    namesQueries(scope),
    namesCategories(rule),
    scope.query ?? scope.category,
    ...[scope.customerGroup, scope.view, scope.channel, scope.catalog].map(limitOf),
  ]);
}

/**
 * The rules for a context, in the order that settles a conflict within one operation: a campaign's first, then
 * the more specific, then the newer. A campaign's rule replaces the saved one with its id, and a draft either.
 */
export function rulesFor(source: EntrySource, context: RuleContext, drafts?: Drafts): SourcedRule[] {
  const served = context.scope.campaign;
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
      (layer, depth) => layer?.matching(context).filter(({ rule }) => !isReplaced(rule.id, depth)) ?? [],
    )
    .filter(({ rule, isDraft }) => isDraft || !drafts?.hidden.includes(rule.id))
    .sort((a, b) => weightOf(b) - weightOf(a) || b.changedAt - a.changedAt || a.listIndex - b.listIndex);
}
