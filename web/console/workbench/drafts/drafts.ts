import { type Action, applyAction } from './rule-edits';
import { type RuleName, rulesOf, type Saved, type WrittenRule } from './saved-rules';

/** The search that a change was made in. */
export interface SearchContext {
  readonly query?: string;
  readonly category?: string;
  readonly channel: string;
  readonly campaign?: string;
}

export interface Change {
  readonly product: { readonly id: string; readonly title: string };
  readonly action: Action;
  readonly context: SearchContext;
  /** The rule to edit. By default, the rule for the search in `context`. */
  readonly rule?: RuleName;
}

/** A rule as it would be saved. */
export interface Draft {
  readonly rule: WrittenRule;
  readonly campaign?: string;
}

type Scope = Readonly<Record<string, unknown>>;

/**
 * A rule's `query` and `category` are alternatives, so a search within a category goes by its text.
 * A search with neither is the page of all categories.
 */
function scopeOf({ query, category, channel, campaign }: SearchContext, perChannel: boolean): Scope {
  return {
    ...(query ? { query } : { category: category ?? '*' }),
    ...(perChannel && !campaign && { channel }),
  };
}

function keyOf(scope: Scope): string {
  const entries = Object.entries(scope).filter(([key, value]) => key !== 'match' || value !== 'exact');
  const spelled = entries.map(([key, value]) => [
    key,
    key === 'query' ? String(value).toLowerCase() : String(value),
  ]);
  return JSON.stringify(spelled.sort());
}

/** A scheduled or disabled rule would suspend the change too. One with a variable cannot be previewed. */
function isRuleFor(rule: WrittenRule, scope: Scope): boolean {
  const isStanding = !rule.start && !rule.end && String(rule.enabled ?? true) === 'true';
  return isStanding && keyOf(rule.scope ?? {}) === keyOf(scope) && !JSON.stringify(rule).includes('${');
}

function newRule(scope: Scope, campaign: string | undefined, taken: readonly WrittenRule[]): WrittenRule {
  const subject = scope.query ? 'search' : 'category';
  const words = [campaign, subject, ...Object.values(scope)].join(' ').toLowerCase();
  const stem = (words.match(/[\p{L}\p{N}]+/gu) ?? []).join('-').match(/^.{0,80}/u)?.[0] ?? subject;
  let id = stem;
  for (let count = 2; taken.some((rule) => rule.id === id); count++) id = `${stem}-${count}`;
  return { id, scope };
}

/**
 * Replays the changes on the saved rules. A search keeps one rule, which later changes edit, so that locks
 * do not pile up and conflict. Replaying them on save keeps what a colleague has saved meanwhile.
 */
export function draftsOf(changes: readonly Change[], saved: Saved, perChannel: boolean): Draft[] {
  let drafts: Draft[] = [];
  for (const { product, action, context, rule: named } of changes) {
    const campaign = (named ?? context).campaign ?? undefined;
    const scope = scopeOf(context, perChannel);
    const own = [
      ...drafts.filter((it) => it.campaign === campaign).map((it) => it.rule),
      ...rulesOf(saved, campaign),
    ];
    const found = own.find((rule) => (named ? rule.id === named.id : isRuleFor(rule, scope)));
    if (named && !found) continue;

    const before = found ?? newRule(scope, campaign, [...own, ...saved.rules]);
    const others = drafts.filter((it) => it.campaign !== campaign || it.rule.id !== before.id);
    drafts = [...others, { rule: applyAction(before, product.id, action), campaign }];
  }
  return drafts;
}

/** The drafts that apply to a search under `campaign`. A campaign's rule replaces the shop's of that id. */
export function draftsUnder(drafts: readonly Draft[], campaign: string | undefined): WrittenRule[] {
  const met = [
    ...drafts.filter((it) => !it.campaign),
    ...drafts.filter((it) => campaign && it.campaign === campaign),
  ];
  return [...new Map(met.map(({ rule }) => [rule.id, rule])).values()];
}
