import { checkLimit } from '../limits.js';
import type { Hit } from '../results/results.js';
import { type Answer, type SearchTarget, unknownField } from '../search.js';
import { type CountedFacets, legacyFacetCounts, unifiedFacetCounts } from './facet-counts.js';
import type { DiscoveryRequest } from './request.js';

export interface ResponseParts {
  readonly target: SearchTarget;
  readonly request: DiscoveryRequest;
  readonly answer: Answer;
  /** Writes hits as Discovery's documents. */
  docsOf(hits: readonly Hit[]): object[];
  /** Joins `metadata.query`. */
  readonly notes?: object;
}

function groupResponse({ target, request, answer, docsOf }: ResponseParts): object | undefined {
  if (!request.group) return undefined;
  const { field: name, within } = request.group;
  const { rules, index, view } = target;
  const field = rules.fieldNamed(name);
  if (!rules.isKnown(field, index.view(view)) || !rules.isReturned(field))
    throw unknownField(name, 'group by');
  checkLimit('groupedHits', answer.page.limit * within.limit, 'documents in all its groups');
  const groups = answer.results.groups(field, answer.page, within).map(({ value, total, hits }) => ({
    groupValue: value,
    doclist: { numFound: total, start: within.offset, docs: docsOf(hits) },
  }));
  return { [name]: { matches: answer.results.total, groups } };
}

function countedFacets({ request, answer: { facets } }: ResponseParts): CountedFacets {
  checkLimit('facets', request.statsFields.length, 'fields for statistics');
  const stats = request.statsFields.flatMap((name) => {
    const bounds = facets.bounds(name);
    return bounds ? [[name, bounds] as const] : [];
  });
  return { values: facets.values(), ranges: facets.ranges(), stats };
}

function modificationOf({ correction, isRelaxed, text }: Answer): object | undefined {
  if (isRelaxed) return { mode: 'relaxedQuery', value: text };
  return correction && { mode: 'autoCorrectQuery', value: correction.text };
}

/** The body of the search route's answer. Whatever does not apply is undefined, and so left out of the JSON. */
export function discoveryResponse(parts: ResponseParts): object {
  const { request, answer, docsOf, notes } = parts;
  const { results, page, correction } = answer;
  const facets = countedFacets(parts);
  const categories = facets.values.flatMap(({ entries }) =>
    entries.flatMap(({ category }) => category ?? []),
  );
  const query = {
    modification: modificationOf(answer),
    didyoumean: correction?.alternatives,
    partialFrom: results.partialFrom,
    ...notes,
  };
  return {
    response: {
      numFound: results.total,
      start: page.offset,
      docs: request.group ? [] : docsOf(results.page(page)),
    },
    group_response: groupResponse(parts),
    facet_counts: request.hasUnifiedFacets ? unifiedFacetCounts(facets) : legacyFacetCounts(facets),
    category_map: Object.fromEntries(categories.map(({ id, name }) => [id, name])),
    stats: request.statsFields.length > 0 ? { stats_fields: Object.fromEntries(facets.stats) } : undefined,
    autoCorrectQuery: correction?.text,
    did_you_mean: correction?.alternatives,
    metadata: Object.values(query).some((it) => it !== undefined) ? { query } : undefined,
  };
}
