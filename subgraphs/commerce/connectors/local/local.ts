import { randomUUID } from 'node:crypto';
import type { GraphModule } from '../../../../shared/graphql/module.js';
import type { Platform } from '../../../../shared/platform.js';
import type { Routes } from '../../../../shared/service.js';
import { addressOperations } from '../../accounts/address-operations.js';
import { customerOperations } from '../../accounts/customer-operations.js';
import { signInCustomer } from '../../accounts/sign-in.js';
import { cartOperations } from '../../carts/cart-operations.js';
import type { Catalog } from '../../catalog/catalog.js';
import type { Connector, Operations } from '../../connector.js';
import { mailSettings } from '../../mail/settings.js';
import { expireOrders } from '../../orders/life-cycle.js';
import { orderOperations } from '../../orders/order-operations.js';
import { ordersAdmin } from '../../orders/orders-admin.js';
import { DELIVERY_DETAILS } from '../../orders/required-details.js';
import { startOutboxDispatcher } from '../../outbox/dispatcher.js';
import { outboxAdmin } from '../../outbox/outbox-admin.js';
import { callbackRoutes } from '../../payments/callback-routes.js';
import { localPayments, onlineProvider } from '../../payments/local-payments.js';
import { paymentsAdmin } from '../../payments/payments-admin.js';
import type { Providers } from '../../payments/providers.js';
import { reconcilePayments } from '../../payments/reconcile.js';
import { catalogQueries } from '../../search/resolvers.js';
import { shopperContexts } from '../../shopper-context.js';
import { followSales } from '../../stock/sales.js';
import { stockAdmin } from '../../stock/stock-admin.js';
import { wishlistOperations } from '../../wishlists/wishlist-operations.js';
import { completeOrderColumns, removeAbandoned, removeExpiredTokens } from './clean-up.js';
import { mergeGuest } from './merge-guest.js';

/** The `local` connector, with the admin API and the routes of its orders and payments. */
export interface LocalBackend {
  readonly connector: Connector;
  readonly admin: readonly GraphModule[];
  readonly routes: Routes;
}

export interface LocalOptions {
  readonly demo?: boolean;
  /** The address at which this server listens, if it serves the sample storefront there. */
  readonly storefrontUrl?: string;
}

const CLEAN_UP_MS = 10 * 60_000;

function scheduleTasks(platform: Platform, providers: Providers): void {
  platform.schedule({
    name: 'reconcile payments',
    everyMs: 1000,
    run: () => reconcilePayments(platform, providers),
  });
  platform.schedule({ name: 'expire unpaid orders', everyMs: 1000, run: () => expireOrders(platform) });
  platform.schedule({
    name: 'remove what shoppers abandon',
    everyMs: CLEAN_UP_MS,
    run: () => removeAbandoned(platform),
  });
  platform.schedule({
    name: "complete an earlier release's orders",
    everyMs: CLEAN_UP_MS,
    run: () => completeOrderColumns(platform),
  });
  platform.schedule({
    name: 'remove expired reset tokens and attempts',
    everyMs: CLEAN_UP_MS,
    run: () => platform.database.write(removeExpiredTokens),
  });
}

/** Wires the features of the built-in backend, which keeps everything in the shop's own database. */
export async function startLocalBackend(
  platform: Platform,
  catalog: Catalog,
  providers: Providers,
  { demo, storefrontUrl }: LocalOptions,
): Promise<LocalBackend> {
  await followSales(platform, catalog);
  startOutboxDispatcher(platform);
  scheduleTasks(platform, providers);

  const contexts = shopperContexts(platform);
  const features: readonly Operations[] = [
    { Query: catalogQueries(catalog) },
    customerOperations(platform),
    addressOperations(platform.database),
    cartOperations(contexts, catalog),
    wishlistOperations(contexts, catalog),
    orderOperations(contexts, catalog, platform, {
      // A shop that sends real mail is reached by another name than the address that it listens at.
      storefrontUrl: () => (demo || !platform.config.get(mailSettings).smtp ? storefrontUrl : undefined),
      require: demo ? DELIVERY_DETAILS : [],
      awaitedPayment: (method) => onlineProvider(providers, method),
    }),
  ];
  return {
    connector: {
      async signIn(request) {
        const grant = (await signInCustomer(platform, request.body)) ?? { shopperId: randomUUID() };
        await mergeGuest(platform, request, grant);
        return grant;
      },
      Query: Object.assign({}, ...features.map(({ Query }) => Query)),
      Mutation: Object.assign({}, ...features.map(({ Mutation }) => Mutation)),
      payments: localPayments(platform, providers),
    },
    admin: [
      ordersAdmin(platform),
      paymentsAdmin(platform, providers),
      outboxAdmin(platform),
      stockAdmin(platform),
    ],
    routes: callbackRoutes(platform, providers),
  };
}
