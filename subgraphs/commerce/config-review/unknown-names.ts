import { channelSettings } from '../../../shared/channels/channels.js';
import { LOCAL_CONNECTOR } from '../../../shared/channels/connector-names.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { EditableSection } from '../../../shared/config/editable.js';
import type { EntryAddress } from '../../../shared/config/entries/identity.js';
import { campaignSettings } from '../../../shared/merchandising/campaigns.js';
import { previewScope } from '../../../shared/merchandising/preview.js';
import { ANY, limitOf, type Rule, ruleSettings, targetsByKey } from '../../../shared/merchandising/rule.js';
import { isGroup, productGroupSettings, type Target } from '../../../shared/merchandising/targets.js';
import { CATEGORY_FIELD, ID_FIELD } from '../../../shared/search/document.js';
import { type FieldCondition, leavesOf } from '../../../shared/search/results/condition.js';
import type { Catalog } from '../catalog/catalog.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { dynamicCategorySettings } from '../catalog/dynamic-categories.js';
import { discountSettings } from '../discounts/settings.js';
import { searchModeSettings } from '../merchandising/search-modes.js';
import { shippingSettings, taxSettings } from '../orders/settings.js';
import { SHIPPING_TAX_CLASS } from '../orders/totals.js';
import { channelNames, channelViews } from './channel-views.js';
import {
  attributeChoices,
  type Choice,
  categoryChoices,
  loosely,
  plainChoice,
  valueChoices,
} from './choices.js';

/** A pasted list may hold thousands of ids that are gone. */
const MOST_REPORTED = 10;

function missing(sentence: string, name: string, known: readonly Choice[]): string {
  const meant = known.find(({ value, label }) =>
    [value, label.split(' › ').at(-1) ?? ''].some((it) => loosely(it) === loosely(name)),
  );
  return meant ? `${sentence} Did you mean “${meant.value}”?` : sentence;
}

function* among(
  noun: string,
  names: readonly string[] | undefined,
  known: readonly string[],
): Iterable<string> {
  for (const name of names ?? []) {
    if (!known.includes(name)) yield missing(`${noun} “${name}”.`, name, known.map(plainChoice));
  }
}

/** Finds what entries name and no catalog has. That is no mistake, since a later feed may bring it. */
export class UnknownNames {
  readonly #config: Configuration;
  readonly #views: readonly CatalogView[];
  readonly #catalogs: Catalog['viewsByCatalog'];

  constructor(catalog: Catalog, config: Configuration) {
    this.#config = config;
    this.#views = channelViews(catalog, config);
    this.#catalogs = catalog.viewsByCatalog;
  }

  /** Sentences. There are none before the first feed, when nothing is known. */
  in(address: EntryAddress): string[] {
    const found = new Set<string>();
    for (const sentence of this.#catalogs.size > 0 ? this.#inEntry(address) : []) {
      if (found.add(sentence).size === MOST_REPORTED) break;
    }
    return [...found];
  }

  *#inEntry({ section, id }: EntryAddress): Iterable<string> {
    const config = this.#config;
    const of = <Value>(settings: EditableSection<unknown, Value>): Value[] =>
      settings.key === section
        ? config.entries(settings).flatMap((it) => (it.id === id ? [it.value] : []))
        : [];

    for (const rule of of(ruleSettings)) yield* this.#inRule(rule);
    for (const members of of(productGroupSettings)) yield* this.#inTargets(members);
    for (const { scope } of of(searchModeSettings)) yield* this.#inScope(scope);
    for (const { parent, products } of of(dynamicCategorySettings)) {
      yield* this.#categories(parent === undefined ? [] : [parent]);
      yield* this.#inTargets(products);
    }
    for (const { catalog, view, connector } of of(channelSettings)) {
      if (connector === LOCAL_CONNECTOR)
        yield* this.#inScope({ catalog: [catalog], view: view ? [view] : [] });
    }
    for (const { view, rules, channel } of of(campaignSettings)) {
      if (view && channelNames(config).includes(channel))
        yield* this.#inScope({ catalog: [previewScope(config, { channel }).catalog], view: [view] });
      for (const rule of rules) yield* this.#inRule(rule);
    }
    for (const { rates } of of(taxSettings)) {
      const values = rates.flatMap(({ taxClass }) =>
        taxClass && taxClass !== SHIPPING_TAX_CLASS ? [taxClass] : [],
      );
      if (values.length > 0) yield* this.#inCondition({ field: 'tax_class', values });
    }
    const channels = [
      ...[...of(discountSettings), ...of(shippingSettings)].flatMap((it) => it.channels ?? []),
      ...of(taxSettings).flatMap(({ included }) => (Array.isArray(included) ? included : [])),
    ];
    yield* among('There is no channel', channels, channelNames(config));
  }

  *#inRule(rule: Rule): Iterable<string> {
    yield* this.#inScope(rule.scope);
    yield* this.#categories((rule.scope.category ?? []).filter((it) => it !== ANY));
    for (const [, targets] of targetsByKey(rule)) yield* this.#inTargets(targets);
    yield* this.#inTargets([...(rule.addToRecall ?? []), ...Object.keys(rule.lock ?? {})]);
    for (const field of Object.keys(rule.numericBoost ?? {})) yield* this.#inCondition({ field });
  }

  *#inScope(scope: { catalog?: readonly string[]; view?: readonly string[] }): Iterable<string> {
    const catalogs = [...this.#catalogs.keys()];
    const views = (limitOf(scope.catalog) ?? catalogs).flatMap((name) => this.#catalogs.get(name) ?? []);
    yield* among('No product is in the catalog', limitOf(scope.catalog), catalogs);
    yield* among('No product has the view', limitOf(scope.view), views);
  }

  *#categories(ids: readonly string[]): Iterable<string> {
    for (const id of ids) {
      if (this.#views.some(({ categories }) => categories.has(id))) continue;
      yield missing(`There is no category “${id}”.`, id, this.#views.flatMap(categoryChoices));
    }
  }

  *#inTargets(targets: readonly Target[]): Iterable<string> {
    for (const target of targets) {
      if (typeof target === 'string') {
        if (!this.#views.some((view) => view.record(target))) yield `There is no product “${target}”.`;
      } else if (!isGroup(target)) for (const leaf of leavesOf(target.where)) yield* this.#inCondition(leaf);
    }
  }

  *#inCondition({ field: name, values = [] }: FieldCondition): Iterable<string> {
    const views = this.#views;
    if (name === CATEGORY_FIELD) return yield* this.#categories(values);
    if (name === ID_FIELD) return yield* this.#inTargets(values);
    const fields = views.flatMap(
      ({ indexView, target }) => indexView.shared.values.field(target.rules.fieldNamed(name)) ?? [],
    );
    if (fields.length === 0) {
      yield missing(`No product has the attribute “${name}”.`, name, views.flatMap(attributeChoices));
      return;
    }
    for (const value of values) {
      if (fields.some((field) => field.isUsed(field.find(value)))) continue;
      const known = views.flatMap((view) => valueChoices(view, name, value));
      yield missing(`No product’s ${name} is “${value}”.`, value, known);
    }
  }
}
