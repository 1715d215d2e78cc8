import { scopeForGroup } from '../../../shared/channels/restricted-views.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import { startTime } from '../../../shared/config/period.js';
import { parseSetting } from '../../../shared/config/yaml/parse-setting.js';
import { treeOf } from '../../../shared/config/yaml/tree.js';
import { messageOf, quote, StoregraphError } from '../../../shared/errors.js';
import { parseInput } from '../../../shared/http/input.js';
import { previewScope } from '../../../shared/merchandising/preview.js';
import { type Rule, ruleList, validateRule } from '../../../shared/merchandising/rule.js';
import { readChoices } from '../../../shared/search/syntax/filter-values.js';
import { readRefinements, readSortKeys } from '../../../shared/search/syntax/search-params.js';
import type { Catalog } from '../catalog/catalog.js';
import type { SearchPreviewInput } from '../generated/admin.js';
import { readMerchandisingParams } from '../merchandising/request.js';
import { Explainer } from './explain/explainer.js';
import { searchProducts } from './search-products.js';

/** As a saved rule is read, but with no environment: a draft must not be a way to read a variable. */
function parseDrafts(written: readonly unknown[]): Rule[] {
  try {
    return parseSetting(ruleList, treeOf(written), ['draftRules'], {}).value;
  } catch (error) {
    throw new StoregraphError('BAD_USER_INPUT', messageOf(error));
  }
}

function readDrafts(written: readonly unknown[], config: Configuration): Rule[] {
  const rules = parseDrafts(written);
  const [issue] = rules.flatMap((rule) => validateRule(rule, config));
  if (issue)
    throw new StoregraphError(
      'BAD_USER_INPUT',
      `The draft ${quote(issue.id)} does not fit. ${issue.message}`,
    );
  return rules;
}

/** Runs the search that a shopper would, in the scope and under the drafts that an admin chose. */
export function preview(catalog: Catalog, config: Configuration, input: SearchPreviewInput): Explainer {
  const scope = previewScope(config, {
    channel: input.channel || undefined,
    campaign: input.campaign === '' ? null : input.campaign,
    at: input.at ? parseInput(startTime, input.at, 'The time') : undefined,
  });
  const catalogView = catalog.view(scopeForGroup(config, scope, input.customerGroup || undefined));
  const params = new URLSearchParams(input.params ?? '');
  const refinements = readRefinements(params);
  const choices = (input.filters ?? []).filter(({ values }) => values.length > 0);
  const query = {
    ...refinements,
    text: input.text ?? '',
    category: input.category || undefined,
    filters: [...choices.map(({ id, values }) => readChoices(id, values)), ...refinements.filters],
    sort: readSortKeys(input.sortFields ?? ''),
    offset: input.offset,
    limit: input.limit,
  };
  const drafts = { rules: readDrafts(input.draftRules ?? [], config), hidden: input.hiddenRules ?? [] };
  return new Explainer(
    catalogView,
    searchProducts(catalogView, query, { ...readMerchandisingParams(params), drafts }),
  );
}
