import { SUGGEST_PATH, searchKindOf, WIDGETS_PATH } from '../../shared/search/discovery/request.js';
import { synonymSettings } from '../../shared/search/settings.js';
import { joinManifests, type Manifest } from '../../shared/store.js';
import { accountMigrations } from './accounts/account-tables.js';
import { accountSettings } from './accounts/settings.js';
import { analyticsMigrations } from './analytics/search-days.js';
import { cartMigrations } from './carts/cart-table.js';
import { cartSettings } from './carts/settings.js';
import { dynamicCategorySettings } from './catalog/dynamic-categories.js';
import { productSearchSettings } from './catalog/settings.js';
import { guestSessionMigrations } from './connectors/commercetools/guest-sessions.js';
import { idempotencyKeyMigrations } from './connectors/commercetools/idempotency-keys.js';
import { connectorSettings } from './connectors/settings.js';
import { discountSettings } from './discounts/settings.js';
import { discountMigrations } from './discounts/uses.js';
import { EVENTS_PATH } from './events/event.js';
import { jobMigrations } from './feed-api/job-tables.js';
import { FEED_API, FEED_API_V3 } from './feed-api/jobs.js';
import { learningSettings } from './learning/settings.js';
import { learningMigrations } from './learning/tables.js';
import { mailSettings, shopSettings } from './mail/settings.js';
import { searchModeSettings } from './merchandising/search-modes.js';
import { merchandisingSettings } from './merchandising/settings.js';
import { orderMigrations } from './orders/order-migrations.js';
import { orderSettings, shippingSettings, taxSettings } from './orders/settings.js';
import { outboxMigrations } from './outbox/outbox-table.js';
import { deliverySettings, webhookSettings } from './outbox/settings.js';
import { paymentMigrations } from './payment-records/migrations.js';
import { paymentSettings } from './payments/settings.js';
import { productEditMigrations } from './product-edits/edit-table.js';
import { matchCacheSettings } from './search/match-cache.js';
import { widgetSettings } from './search/widget-settings.js';
import { stockSettings } from './stock/settings.js';
import { stockMigrations } from './stock/stock-table.js';
import { wishlistMigrations } from './wishlists/wishlist-table.js';

const feedApiManifest: Manifest = {
  migrations: jobMigrations,
  claims: ({ pathname }) => [FEED_API, FEED_API_V3].some((api) => pathname.startsWith(`${api}/`)),
};

const accountsManifest: Manifest = {
  settings: [accountSettings, mailSettings, shopSettings],
  migrations: accountMigrations,
  claims: ({ pathname }) => /^\/sign(in|out)\/?$/.test(pathname),
};

const catalogManifest: Manifest = { settings: [productSearchSettings, synonymSettings] };

const searchManifest: Manifest = {
  settings: [
    searchModeSettings,
    dynamicCategorySettings,
    merchandisingSettings,
    widgetSettings,
    matchCacheSettings,
  ],
  claims: (url) =>
    searchKindOf(url) === 'products' ||
    url.pathname.replace(/\/+$/, '') === SUGGEST_PATH ||
    url.pathname.startsWith(`${WIDGETS_PATH}/`),
};

const eventsManifest: Manifest = {
  settings: [learningSettings],
  migrations: { ...learningMigrations, ...analyticsMigrations },
  claims: ({ pathname }) => pathname === EVENTS_PATH,
};

const connectorsManifest: Manifest = {
  settings: [connectorSettings],
  migrations: { ...idempotencyKeyMigrations, ...guestSessionMigrations },
};

const orderingManifest: Manifest = {
  settings: [
    cartSettings,
    deliverySettings,
    discountSettings,
    orderSettings,
    paymentSettings,
    shippingSettings,
    stockSettings,
    taxSettings,
    webhookSettings,
  ],
  migrations: {
    ...paymentMigrations,
    ...stockMigrations,
    ...productEditMigrations,
    ...discountMigrations,
    ...cartMigrations,
    ...wishlistMigrations,
    ...orderMigrations,
    ...outboxMigrations,
  },
  claims: ({ pathname }) => pathname.startsWith('/payments/callback/') || pathname === '/payments/return',
};

export const commerceManifest: Manifest = joinManifests(
  feedApiManifest,
  accountsManifest,
  catalogManifest,
  connectorsManifest,
  searchManifest,
  eventsManifest,
  orderingManifest,
);
