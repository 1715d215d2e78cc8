import type { Scope } from '../../../shared/channels/scope.js';
import { limitOf } from '../../../shared/merchandising/rule.js';

/** The facts of one search that the scopes of rules and search settings are matched against. */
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

/** A part of a scope that is left out, or has `*`, allows everything. */
export function allows(given: readonly string[] | undefined, actual: string | undefined): boolean {
  const named = limitOf(given);
  return named === undefined || (actual !== undefined && named.includes(actual));
}

/**
 * Reads the traits as binary digits, most significant first, so that scopes compare by the first trait in which they
 * differ: (yes, no, no) is 4, and beats (no, yes, yes), which is 3.
 */
export function specificity(traits: readonly unknown[]): number {
  return traits.reduce<number>((sum, trait) => sum * 2 + (trait ? 1 : 0), 0);
}
