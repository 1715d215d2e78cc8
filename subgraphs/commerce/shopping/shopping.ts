import type { GraphModule } from '../../../shared/graphql/module.js';
import type { Platform } from '../../../shared/platform.js';
import type { PaymentBackend } from '../../../shared/plugins/payment-backend.js';
import type { Routes } from '../../../shared/service.js';
import { cartOperations } from '../carts/cart-operations.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Operations } from '../connectors/connector.js';
import { expireOrders } from '../orders/life-cycle.js';
import { orderOperations } from '../orders/order-operations.js';
import { ordersAdmin } from '../orders/orders-admin.js';
import { startCourier } from '../outbox/courier.js';
import { outboxAdmin } from '../outbox/outbox-admin.js';
import { callbackRoutes } from '../payments/callback-routes.js';
import { localPayments } from '../payments/local-payments.js';
import { paymentsAdmin } from '../payments/payments-admin.js';
import type { Providers } from '../payments/providers.js';
import { followSales } from '../stock/availability.js';
import { wishlistOperations } from '../wishlists/wishlist-operations.js';
import { removeAbandoned } from './clean-up.js';
import { visitsTo } from './visit.js';

/** The part of the `local` connector that runs from the cart to the shipped order. */
export interface Shopping extends Operations {
  readonly payments: PaymentBackend;
  readonly admin: readonly GraphModule[];
  readonly routes: Routes;
}

export async function openShopping(
  platform: Platform,
  catalog: Catalog,
  providers: Providers,
): Promise<Shopping> {
  await followSales(platform, catalog);
  startCourier(platform);
  platform.schedule({ name: 'expire unpaid orders', everyMs: 1000, run: () => expireOrders(platform) });
  platform.schedule({
    name: 'remove what shoppers abandon',
    everyMs: 10 * 60_000,
    run: () => removeAbandoned(platform),
  });

  const visits = visitsTo(platform);
  const carts = cartOperations(visits, catalog);
  const wishlists = wishlistOperations(visits, catalog);
  const orders = orderOperations(visits, catalog, platform.config);
  return {
    Query: { ...carts.Query, ...wishlists.Query, ...orders.Query },
    Mutation: { ...carts.Mutation, ...wishlists.Mutation, ...orders.Mutation },
    payments: localPayments(platform, providers),
    admin: [ordersAdmin(platform), paymentsAdmin(platform, providers), outboxAdmin(platform)],
    routes: callbackRoutes(platform, providers),
  };
}
