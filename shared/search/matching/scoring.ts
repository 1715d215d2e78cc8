import { isEmpty, type Matches, NO_MATCHES, reward, unite, weightsAt, within } from '../indexing/matches.js';
import { isNumber, isSpelled } from '../text/words.js';
import type { Clause } from './clauses.js';
import { FIRM_EVIDENCE, type HeadNoun } from './head-noun.js';
import { applyNegation, demoteDenials } from './negation.js';
import type { WordFinder } from './word-finder.js';

/** The bonus for two of the query's words standing side by side, as a share of the commoner one's IDF. */
const ADJACENCY_WEIGHT = 0.25;
/** The bonus for having a word in a name and not only in a description, as a share of its IDF. */
const NAME_WEIGHT = 0.2;
/** The share by which a score rises for being the thing asked for. */
const TYPE_BOOST = 0.5;
/** Partial matches are mostly such things already, and differ in their other words. */
const PARTIAL_TYPE_BOOST = 0.25;

/** A query as it was read, and where to look for it. */
export interface ParsedQuery {
  readonly clauses: readonly Clause[];
  readonly head: HeadNoun | undefined;
  readonly finder: WordFinder;
}

function rewardAdjacency(matches: Matches, { clauses, finder }: ParsedQuery): Matches {
  return clauses.slice(1).reduce((scored, second, at) => {
    const first = clauses[at] ?? second;
    if (first.negation || second.negation) return scored;
    const idf = Math.min(finder.idf(first.matches), finder.idf(second.matches));
    return reward(scored, finder.score(finder.pair(first.word, second.word), idf * ADJACENCY_WEIGHT));
  }, matches);
}

/** The head noun is left out: an accessory has it in its name as well. */
function rewardNames({ ordinals, weights }: Matches, { clauses, head, finder }: ParsedQuery): void {
  for (const clause of clauses) {
    if (!clause.isRequired || clause.negation || clause === head?.clause) continue;
    const emphases = weightsAt(finder.inNames(clause.word), ordinals);
    const bonus = finder.idf(clause.matches) * NAME_WEIGHT;
    for (let at = 0; at < weights.length; at++)
      weights[at] = (weights[at] ?? 0) + Number((emphases[at] ?? 0) >= 1) * bonus;
  }
}

/** For `lamp`, a `Desk Lamp` goes before a `Lamp Shade`. */
function rewardType({ ordinals, weights }: Matches, { things }: HeadNoun, boost: number): void {
  const evidence = weightsAt(things, ordinals);
  for (let at = 0; at < weights.length; at++) {
    const found = evidence[at] ?? 0;
    const share = found >= FIRM_EVIDENCE ? 1 : (found * found) / FIRM_EVIDENCE ** 2;
    weights[at] = (weights[at] ?? 0) * (1 + boost * share);
  }
}

/** Takes scores that nothing else holds, since it changes them in place. */
function adjust(matches: Matches, query: ParsedQuery, typeBoost: number): Matches {
  if (isEmpty(matches)) return matches;
  const rewarded = rewardAdjacency(matches, query);
  rewardNames(rewarded, query);
  if (query.head) rewardType(rewarded, query.head, typeBoost);
  return query.clauses.reduce((scored, { word, negation, isRequired }, at) => {
    if (negation) return negation.start === at ? applyNegation(scored, negation) : scored;
    return isRequired && isSpelled(word) ? demoteDenials(scored, word, query.finder) : scored;
  }, rewarded);
}

export function matchAllWords(query: ParsedQuery): Matches {
  const { clauses, finder } = query;
  const lists = clauses.filter(({ isRequired }) => isRequired).map(({ matches }) => matches);
  const [rarest = NO_MATCHES, ...others] = lists.toSorted((a, b) => a.ordinals.length - b.ordinals.length);
  // Each word is scored only in the documents that have all the rarer ones.
  const found = others.reduce(
    (all, next) => reward(finder.score(within(next, all.ordinals), finder.idf(next)), all),
    finder.score(rarest),
  );
  return adjust(found, query, TYPE_BOOST);
}

/** Each word that a document has earns a fixed share besides its score, so that more words beat one strong word. */
export function matchSomeWords(query: ParsedQuery): Matches {
  const { clauses, finder } = query;
  const required = clauses.filter(({ isRequired }) => isRequired);
  const scoreOf = ({ matches }: Clause): Matches => {
    const share = finder.idf(matches) / 2;
    return {
      ordinals: matches.ordinals,
      weights: finder.score(matches).weights.map((score) => score + share),
    };
  };
  // A shared number or letter alone does not make a document relevant.
  const isDistinctive = ({ word }: Clause) => !isNumber(word) && !/^[a-z]$/.test(word);
  const hasDistinctive = required.some(isDistinctive);
  const leading = required.filter((it) => !hasDistinctive || isDistinctive(it));
  const supporting = required.filter((it) => !leading.includes(it));
  const found = supporting.map(scoreOf).reduce(reward, unite(leading.map(scoreOf), 'sum'));
  return adjust(found, query, PARTIAL_TYPE_BOOST);
}
