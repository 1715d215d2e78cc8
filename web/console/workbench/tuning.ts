import type { Change, Draft, SearchContext } from './drafts/drafts';
import { type Action, idsIn, namesProduct } from './drafts/rule-edits';
import { type RuleName, rulesOf, type Saved, type WrittenRule } from './drafts/saved-rules';
import { addChange } from './drafts/unsaved-changes';
import type { ResultsFragment, SearchPreviewInput } from './generated/workbench';

type Product = Change['product'];

/** What the page's components can do to the current search. */
export interface Tuning {
  readonly context: SearchContext;
  act(product: Product, action: Action): void;
  /** The rules in force that name the product by its id, and from which it can therefore be removed. */
  rulesNaming(id: string): RuleName[];
  release(product: Product): void;
  readonly blockedIds: readonly string[];
}

function searchContextOf(
  { text, category, campaign }: SearchPreviewInput,
  results: ResultsFragment,
): SearchContext {
  // A price phrase is no part of a rule's query, unless the search has nothing else.
  const query = results.text || text || undefined;
  return {
    query,
    category: category || undefined,
    channel: results.channel,
    campaign: campaign ?? undefined,
  };
}

export function tuningOf(
  input: SearchPreviewInput,
  results: ResultsFragment,
  saved: Saved,
  drafts: readonly Draft[],
): Tuning {
  const context = searchContextOf(input, results);
  const inForce = results.rules.flatMap(
    ({ id, campaign, draft }): { name: RuleName; rule: WrittenRule }[] => {
      const drafted = draft ? drafts.findLast((it) => it.rule.id === id) : undefined;
      const rule = drafted?.rule ?? rulesOf(saved, campaign).find((it) => it.id === id);
      return rule ? [{ name: { id, campaign: drafted ? drafted.campaign : campaign }, rule }] : [];
    },
  );
  const rulesNaming = (id: string): RuleName[] =>
    inForce.filter(({ rule }) => namesProduct(rule, id)).map(({ name }) => name);

  return {
    context,
    act: (product, action) => addChange({ product, action, context }),
    rulesNaming,
    release(product) {
      for (const rule of rulesNaming(product.id))
        addChange({ product, action: { kind: 'release' }, context, rule });
    },
    blockedIds: [...new Set(inForce.flatMap(({ rule }) => idsIn(rule, 'block')))],
  };
}
