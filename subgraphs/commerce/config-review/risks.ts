import { isDeepStrictEqual } from 'node:util';
import { channelNamed, defaultScope } from '../../../shared/channels/channels.js';
import { LOCAL_CONNECTOR } from '../../../shared/channels/connector-names.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { EntryAddress } from '../../../shared/config/entries/identity.js';
import { campaignSettings } from '../../../shared/merchandising/campaigns.js';
import { search } from '../../../shared/search/search.js';
import type { Catalog } from '../catalog/catalog.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import { formatAmount } from '../catalog/presentation/price.js';
import { currencyOf } from '../catalog/product.js';
import type { ConfigRisk } from '../generated/admin.js';
import { minorUnitsIn } from '../market.js';
import { shippingSettings, taxSettings } from '../orders/settings.js';
import { channelNames, viewFor } from './channel-views.js';
import { describePage, isWholeChannel, type ShopPage } from './page-impact.js';

export interface Change {
  readonly before: Configuration;
  readonly after: Configuration;
}

const counted = (count: number): string => `${count.toLocaleString('en')} product${count === 1 ? '' : 's'}`;

/** `before` is undefined for a page that is new. */
export function countRisks(page: ShopPage, before: number | undefined, after: number): ConfigRisk[] {
  const where = `In the channel “${page.channel}”, ${describePage(page)}`;
  const instead = before === undefined ? '' : `, in place of ${before.toLocaleString('en')}`;
  if (after === 0 && before !== 0) return [{ kind: 'EMPTIES', message: `${where}: 0 products${instead}.` }];
  if (before === undefined || !isWholeChannel(page) || after >= before / 2) return [];
  return [{ kind: 'SHRINKS', message: `${where}: only ${counted(after)}${instead}.` }];
}

const SAMPLE = 100;

/** One of the first products whose price differs between the views, as a sentence. */
function repricedExample(was: CatalogView, is: CatalogView): string | undefined {
  const priceIn = (view: CatalogView, id: string) => {
    const product = view.product(id);
    return product && formatAmount(product.purchasePrice, currencyOf(product, view.scope), 'en');
  };
  for (const { id } of search(is.target, { text: '' }).results.page({ offset: 0, limit: SAMPLE })) {
    const [from, to] = [priceIn(was, id), priceIn(is, id)];
    if (from && to && from !== to) return `${is.product(id)?.name ?? id} goes from ${from} to ${to}.`;
  }
  return undefined;
}

/** Another catalog, view or currency may reprice any product, whether or not the sample shows it. */
function repricing(subject: string, was: CatalogView | undefined, is: CatalogView | undefined): ConfigRisk[] {
  if (!was || !is) return [];
  const changes = (['catalog', 'view', 'currency'] as const)
    .filter((key) => was.scope[key] !== is.scope[key])
    .map((key) => `the ${key} “${is.scope[key] ?? 'base'}” in place of “${was.scope[key] ?? 'base'}”`);
  if (changes.length === 0) return [];
  const sentences = [
    `${subject} takes its prices from ${changes.join(' and ')}.`,
    was.scope.currency !== is.scope.currency && 'Nothing is converted.',
    repricedExample(was, is),
  ];
  return [{ kind: 'REPRICES', message: sentences.filter(Boolean).join(' ') }];
}

/** The local channels that no method serves in their currency, and where therefore nothing can be ordered. */
export function channelsWithoutShipping(config: Configuration): string[] {
  const methods = Object.values(config.get(shippingSettings));
  const homeCurrency = defaultScope(config).currency;
  return channelNames(config).filter((channel) => {
    const settings = channelNamed(config, channel);
    if (settings?.connector !== LOCAL_CONNECTOR) return false;
    const market = { ...settings, channel, homeCurrency };
    return !methods.some(
      ({ price, channels }) =>
        (channels?.includes(channel) ?? true) && minorUnitsIn(market, price) !== undefined,
    );
  });
}

export const noShippingIn = (channel: string): string =>
  `No shipping method has a price for the channel “${channel}” in its currency, so nothing can be ordered there.`;

/** How an edit changes what shoppers pay. */
export function* priceRisks(
  catalog: Catalog,
  change: Change,
  { section, id }: EntryAddress,
): Iterable<ConfigRisk> {
  const { before, after } = change;
  const view = (config: Configuration, channel: string, campaign: string | null = null) =>
    channelNamed(config, channel) && viewFor(catalog, config, { channel, campaign });

  if (section === 'channels') {
    yield* repricing(`The channel “${id}”`, view(before, id), view(after, id));
    const [was, is] = [before, after].map((it) => channelNamed(it, id)?.connector);
    if (was && is && was !== is)
      yield {
        kind: 'REPRICES',
        message: `The channel “${id}” takes its products from “${is}” in place of “${was}”.`,
      };
  }
  const campaignIn = (config: Configuration) =>
    config.entries(campaignSettings).find((it) => it.id === id)?.value;
  const { channel } = (section === 'campaigns' && (campaignIn(after) ?? campaignIn(before))) || {};
  if (channel !== undefined) {
    const [was, is] = [before, after].map((it) =>
      view(it, channel, campaignIn(it)?.channel === channel ? id : null),
    );
    yield* repricing(`In the time of “${id}”, the channel “${channel}”`, was, is);
  }
  if (!isDeepStrictEqual(before.get(taxSettings), after.get(taxSettings))) {
    yield { kind: 'REPRICES', message: 'The tax on new orders changes at once. Placed orders keep theirs.' };
  }
  if (before.entries(shippingSettings).length > 0 && after.entries(shippingSettings).length === 0) {
    yield { kind: 'REPRICES', message: 'With no method left, every order is shipped free.' };
  }
  const unserved = channelsWithoutShipping(before);
  for (const name of channelsWithoutShipping(after)) {
    if (!unserved.includes(name)) yield { kind: 'NO_SHIPPING', message: noShippingIn(name) };
  }
}
