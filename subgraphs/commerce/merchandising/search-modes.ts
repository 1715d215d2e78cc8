import { z } from 'zod';
import { channelNamed, noSuchChannel } from '../../../shared/channels/channels.js';
import {
  type ConfigEntry,
  defineEditableList,
  type EntrySource,
  entryName,
} from '../../../shared/config/editable.js';
import { ANY, limitOf, names, queryScope } from '../../../shared/merchandising/rule.js';
import { namesQueries, QueryTable } from './query-table.js';
import { allows, type RuleContext, specificity } from './rule-context.js';

export const PRECISIONS = ['text_match_precision', 'product_type_precision', 'category_precision'] as const;
export const RELAXATIONS = ['on', 'product_type', 'off'] as const;

const modes = z.object({
  precision: z.enum(PRECISIONS),
  spellcorrect: z.enum(['term_frequency', 'closest_match', 'off']),
  relaxation: z.enum(RELAXATIONS),
});

export type SearchModes = z.output<typeof modes>;

const DEFAULTS: SearchModes = {
  precision: 'text_match_precision',
  spellcorrect: 'term_frequency',
  relaxation: 'on',
};

const customization = z.strictObject({
  id: entryName.optional(),
  scope: z
    .strictObject({
      ...queryScope,
      catalog: names,
      view: names,
      requestType: z.enum(['search', 'suggest', ANY]).optional(),
      searchType: z.enum(['keyword', 'bestseller', ANY]).optional(),
      widget: names,
      channel: names,
      hostGroup: names,
    })
    .prefault({}),
  ...modes.partial().shape,
});

type Customization = ConfigEntry<z.output<typeof customization>>;

export const searchModeSettings = defineEditableList('searchSettings', customization, {
  validate: (entries, others) =>
    entries.flatMap(({ id, value }) =>
      (value.scope.channel ?? [])
        .filter((name) => name !== ANY && !channelNamed(others, name))
        .map((name) => ({ id, path: ['scope', 'channel'], message: noSuchChannel(others, name) })),
    ),
});

/** Each mode's value, and what set it. */
export type ResolvedModes = {
  readonly [Name in keyof SearchModes]: { readonly value: SearchModes[Name]; readonly source: string };
};

function fits({ value: { scope } }: Customization, context: RuleContext): boolean {
  const { requestType = ANY, searchType = ANY } = scope;
  return (
    allows([requestType], context.requestType) &&
    allows([searchType], context.searchType) &&
    allows(scope.catalog, context.scope.catalog) &&
    allows(scope.view, context.scope.view) &&
    allows(scope.widget, context.widget) &&
    allows(scope.channel, context.scope.channel) &&
    allows(scope.hostGroup, context.scope.hostGroup)
  );
}

function weightOf({ value: { scope } }: Customization): number {
  const { catalog, view, requestType = ANY, searchType = ANY, widget, channel, hostGroup } = scope;
  const parts = [catalog, view, [requestType], [searchType], widget, channel, hostGroup];
  const isExact = namesQueries(scope) && scope.match === 'exact';
  return specificity([isExact, ...parts.map(limitOf)]);
}

interface SettingsIndex {
  readonly byQuery: QueryTable<Customization>;
  readonly general: readonly Customization[];
}

const indexes = new WeakMap<readonly Customization[], SettingsIndex>();

function indexOf(entries: readonly Customization[]): SettingsIndex {
  const index = indexes.get(entries) ?? {
    byQuery: new QueryTable(entries, ({ value }) => value.scope),
    general: entries.filter(({ value }) => !namesQueries(value.scope)),
  };
  indexes.set(entries, index);
  return index;
}

/**
 * Each mode comes from the first of these that sets it: the settings for this query, the request's parameters,
 * the settings for all queries. Among settings the more specific goes first, and then the newer.
 */
export function resolveModes(
  source: EntrySource,
  context: RuleContext,
  asked: Partial<SearchModes>,
): ResolvedModes {
  const { byQuery, general } = indexOf(source.entries(searchModeSettings));
  const ranked = (candidates: readonly Customization[]) =>
    candidates
      .filter((it) => fits(it, context))
      .sort((a, b) => weightOf(b) - weightOf(a) || b.changedAt - a.changedAt)
      .map(({ id, value }) => ({ source: `searchSettings/${id}`, modes: value }));
  const levels: { source: string; modes: Partial<SearchModes> }[] = [
    ...ranked(byQuery.find(context.texts, context.scope.locale)),
    { source: 'parameter', modes: asked },
    ...ranked(general),
  ];
  const resolve = <Name extends keyof SearchModes>(name: Name) => {
    const level = levels.find(({ modes }) => modes[name] !== undefined);
    return { value: level?.modes[name] ?? DEFAULTS[name], source: level?.source ?? 'default' };
  };
  return {
    precision: resolve('precision'),
    spellcorrect: resolve('spellcorrect'),
    relaxation: resolve('relaxation'),
  };
}
