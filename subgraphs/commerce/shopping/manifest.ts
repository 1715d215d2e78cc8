import type { Manifest } from '../../../shared/store.js';
import { cartMigrations } from '../carts/cart-table.js';
import { cartSettings } from '../carts/settings.js';
import { discountSettings } from '../discounts/settings.js';
import { discountMigrations } from '../discounts/uses.js';
import { orderMigrations } from '../orders/order-table.js';
import { orderSettings, shippingSettings, taxSettings } from '../orders/settings.js';
import { outboxMigrations } from '../outbox/outbox-table.js';
import { deliverySettings, webhookSettings } from '../outbox/settings.js';
import { paymentMigrations } from '../payments/payment-table.js';
import { paymentSettings } from '../payments/settings.js';
import { stockMigrations } from '../stock/sales.js';
import { wishlistMigrations } from '../wishlists/wishlist-table.js';

export const shoppingManifest: Manifest = {
  settings: [
    cartSettings,
    deliverySettings,
    discountSettings,
    orderSettings,
    paymentSettings,
    shippingSettings,
    taxSettings,
    webhookSettings,
  ],
  migrations: {
    ...paymentMigrations,
    ...stockMigrations,
    ...discountMigrations,
    ...cartMigrations,
    ...wishlistMigrations,
    ...orderMigrations,
    ...outboxMigrations,
  },
  claims: ({ pathname }) => pathname.startsWith('/payments/callback/'),
};
