import type { Scope } from '../../../shared/channels/scope.js';

/** What the scopes of rules and search settings are held against. */
export interface RuleContext {
  readonly scope: Scope;
  /** The search text as typed, without its price phrase, and as corrected. Empty for a category page. */
  readonly texts: readonly string[];
  readonly category?: string;
  readonly requestType: 'search' | 'suggest';
  readonly searchType: 'keyword' | 'category' | 'bestseller' | 'similar';
  readonly widget?: string;
  /** Epoch milliseconds. */
  readonly time: number;
}

/** A part of a scope that is left out allows everything. */
export function allows(named: readonly string[] | undefined, actual: string | undefined): boolean {
  return named === undefined || (actual !== undefined && named.includes(actual));
}

/** A number that orders scopes by the first trait in which they differ. The traits come weightiest first. */
export function specificity(traits: readonly unknown[]): number {
  return traits.reduce<number>((sum, trait) => sum * 2 + (trait ? 1 : 0), 0);
}
