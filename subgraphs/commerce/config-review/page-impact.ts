import type { Configuration } from '../../../shared/config/configuration.js';
import type { EntryAddress } from '../../../shared/config/entries/identity.js';
import { type Campaign, campaignSettings } from '../../../shared/merchandising/campaigns.js';
import { ANY, limitOf, type Rule, ruleSettings, targetsByKey } from '../../../shared/merchandising/rule.js';
import { isGroup } from '../../../shared/merchandising/targets.js';
import type { Catalog } from '../catalog/catalog.js';
import { searchProducts } from '../search/search-products.js';
import { channelNames, viewFor } from './channel-views.js';

/** A listing as one kind of shopper gets it at one time. Without `query` and `category`, it is of all products. */
export interface ShopPage {
  readonly channel: string;
  readonly query?: string;
  readonly category?: string;
  readonly customerGroup?: string;
  readonly campaign?: string;
  /** Epoch milliseconds, where it is not now. */
  readonly at?: number;
}

export const isWholeChannel = ({ query = ANY, category = ANY }: ShopPage): boolean =>
  query === ANY && category === ANY;

export function describePage({ query, category, customerGroup, campaign, at }: ShopPage): string {
  const listing =
    query === ANY
      ? 'any search'
      : query !== undefined
        ? `the search “${query}”`
        : (category ?? ANY) === ANY
          ? 'all products'
          : `the category “${category}”`;
  const when = campaign ? `during “${campaign}”` : at && `from ${new Date(at).toISOString().slice(0, 10)}`;
  return [listing, customerGroup && `for the group “${customerGroup}”`, when].filter(Boolean).join(' ');
}

/** The pages in a rule's scope, at the first moment that it applies. None if it never will. */
function pagesOfRule(config: Configuration, rule: Rule, campaign?: Campaign): ShopPage[] {
  const { scope } = rule;
  const now = Date.now();
  const start = Math.max(now, rule.start ?? now, campaign?.start ?? now);
  if (start >= Math.min(rule.end ?? Infinity, campaign?.end ?? Infinity)) return [];
  const listings = [
    ...(scope.query ?? []).map((query) => ({ query })),
    ...(scope.category ?? []).map((category) => ({ category })),
  ];
  const occasion = { campaign: campaign?.id, at: start > now ? start : undefined };
  return (campaign ? [campaign.channel] : (limitOf(scope.channel) ?? channelNames(config))).flatMap(
    (channel) =>
      (limitOf(scope.customerGroup) ?? [undefined]).flatMap((customerGroup) =>
        (listings.length > 0 ? listings : [{}]).map((it) => ({ ...it, ...occasion, channel, customerGroup })),
      ),
  );
}

/** Each is a search, and a rule may name hundreds. */
const MOST_PAGES = 100;

/** The pages whose products an entry decides. */
export function pagesOf(config: Configuration, { section, id }: EntryAddress): ShopPage[] {
  const rules = config.entries(ruleSettings).map(({ value }) => value);
  const campaigns = config.entries(campaignSettings).map(({ value }) => value);
  const ofRules = (test: (rule: Rule, campaign?: Campaign) => boolean): ShopPage[] => [
    ...rules.filter((rule) => test(rule)).flatMap((rule) => pagesOfRule(config, rule)),
    ...campaigns.flatMap((campaign) =>
      campaign.rules
        .filter((rule) => test(rule, campaign))
        .flatMap((rule) => pagesOfRule(config, rule, campaign)),
    ),
  ];
  const removes = (rule: Rule) => Boolean(rule.block ?? rule.includeOnly ?? rule.exclude);
  const namesGroup = (rule: Rule) =>
    targetsByKey(rule).some(([, targets]) => targets.some((it) => isGroup(it) && it.group === id));

  function all(): ShopPage[] {
    switch (section) {
      case 'channels':
        return [{ channel: id }];
      case 'rules':
        return ofRules((rule, campaign) => !campaign && rule.id === id);
      case 'productGroups':
        return ofRules((rule) => removes(rule) && namesGroup(rule));
      case 'dynamicCategories':
        return channelNames(config).map((channel) => ({ channel, category: id }));
      case 'campaigns': {
        const upcoming = campaigns.filter((it) => it.id === id && (it.end ?? Infinity) > Date.now());
        return [
          ...upcoming.map(({ channel }) => ({ channel, campaign: id })),
          ...ofRules((rule, campaign) => campaign?.id === id && removes(rule)),
        ];
      }
      default:
        return [];
    }
  }
  const pages = new Map(all().map((page) => [`${page.channel}\n${describePage(page)}`, page]));
  return [...pages.values()].slice(0, MOST_PAGES);
}

/** How many products the page shows. Undefined if its channel does not exist, or is another backend's. */
export function countPage(catalog: Catalog, config: Configuration, page: ShopPage): number | undefined {
  const { channel, query, category } = page;
  if (!channelNames(config).includes(channel)) return undefined;
  const campaign = config
    .entries(campaignSettings)
    .find(({ id, value }) => id === page.campaign && value.channel === channel)?.id;
  const view = viewFor(
    catalog,
    config,
    { channel, campaign: campaign ?? null, at: page.at },
    page.customerGroup,
  );
  if (!view) return undefined;
  const search = {
    text: query === ANY ? '' : (query ?? ''),
    category: category === ANY ? undefined : category,
  };
  return searchProducts(view, search, query === ANY ? { searchType: 'keyword' } : {}).results.total;
}
