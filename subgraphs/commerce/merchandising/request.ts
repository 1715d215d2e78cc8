import type { Scope } from '../../../shared/channels/scope.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import type { SearchQuery } from '../../../shared/search/query.js';
import { choiceParam, countParam, listParam } from '../../../shared/search/syntax/search-params.js';
import type { Operation } from './actions.js';
import type { RuleContext } from './rule-context.js';
import type { Drafts } from './rule-index.js';
import { PRECISIONS, RELAXATIONS, type SearchModes } from './search-modes.js';

/** What a request says to merchandising, beside its query. */
export interface MerchandisingRequest
  extends Partial<Pick<RuleContext, 'requestType' | 'searchType' | 'widget'>> {
  readonly modes?: Partial<SearchModes>;
  /** For an A/B test. */
  readonly disabled?: readonly Operation[];
  /** For an A/B test: whether to rank by shoppers' events, in place of the shop's setting. */
  readonly learning?: boolean;
  /** The time at which to judge the dates of rules. It needs a preview. */
  readonly time?: number;
  readonly drafts?: Drafts;
}

const DISABLE = 'merchandising_rules.disable';
const RECALL: Operation[] = ['block', 'includeOnly', 'exclude', 'addToRecall'];
const BOOSTS: Operation[] = ['boostToTop', 'softBoost', 'numericBoost'];
const RANKING: Operation[] = ['sequence', 'lock', 'slots', 'bury', 'softBury', ...BOOSTS];

const OPERATIONS_NAMED = new Map<string, readonly Operation[]>([
  ['all', [...RECALL, ...RANKING, 'redirect']],
  ['recall', RECALL],
  ['product_block', ['block']],
  ['include_only', ['includeOnly']],
  ['exclude', ['exclude']],
  ['add_to_recall', ['addToRecall']],
  ['ranking', RANKING],
  ['lock', ['sequence', 'lock']],
  ['slot', ['slots']],
  ['bury', ['bury', 'softBury']],
  ['boost', BOOSTS],
  ['redirect', ['redirect']],
]);

function operationsNamed(name: string): readonly Operation[] {
  const operations = OPERATIONS_NAMED.get(name);
  if (operations) return operations;
  const known = [...OPERATIONS_NAMED.keys()].join(', ');
  throw new StoregraphError('BAD_USER_INPUT', `The parameter ${DISABLE} takes ${known}, not ${quote(name)}.`);
}

/** The parameters that mean the same on the Discovery route and in the graph's `queryHint.params`. */
export function readMerchandisingParams(params: URLSearchParams): MerchandisingRequest {
  // A storefront that moves here may ask for a mode that needs a language model. It gets the shop's own.
  const precision = choiceParam(params, 'query.precision', [...PRECISIONS, 'llm_based_precision']);
  const seconds = countParam(params, 'merchandising.ts');
  const learning = choiceParam(params, 'query.learning', ['on', 'off']);
  return {
    learning: learning && learning === 'on',
    modes: {
      precision: precision === 'llm_based_precision' ? undefined : precision,
      relaxation: choiceParam(params, 'query.relaxation', RELAXATIONS),
    },
    disabled: listParam(params, DISABLE).flatMap(operationsNamed),
    widget: params.get('widget_id') || undefined,
    time: seconds === undefined ? undefined : seconds * 1000,
  };
}

/** `typed` is the text with its price phrase, which `query` has lost. */
export function ruleContextOf(
  scope: Scope,
  query: SearchQuery,
  typed: string,
  request: MerchandisingRequest,
): RuleContext {
  if (request.time !== undefined && scope.previewAt === undefined) {
    throw new StoregraphError(
      'FORBIDDEN',
      'The parameter merchandising.ts is a preview, and needs an admin key in the header storegraph-preview-key.',
    );
  }
  const { category, similarTo } = query;
  // With neither words nor a category, it is the page of all categories.
  const isBrowsing = category !== undefined || typed.trim() === '';
  const plainType = similarTo ? 'similar' : isBrowsing ? 'category' : 'keyword';
  const { searchType = plainType, requestType = 'search', widget } = request;
  const hasText = searchType === 'keyword' || typed.trim() !== '';
  const texts = hasText ? [...new Set([typed, query.text])] : [];
  const time = request.time ?? scope.previewAt ?? Date.now();
  return { scope, texts, category, requestType, searchType, widget, time };
}
