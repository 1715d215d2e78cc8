import type { Caller } from '../../../shared/auth/caller.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { Transaction } from '../../../shared/database/database.js';
import { pageOf } from '../../../shared/search/limits.js';
import type { Store } from '../../../shared/store.js';
import { reorder } from '../carts/cart-changes.js';
import { presentCart } from '../carts/cart-operations.js';
import { presentChosenItem } from '../carts/chosen-items.js';
import { lineTotal, presentDiscounts } from '../carts/pricing.js';
import type { Catalog } from '../catalog/catalog.js';
import type { CatalogView } from '../catalog/catalog-view.js';
import type { Operations } from '../connector.js';
import type { Order as GraphOrder } from '../generated/graph.js';
import { presentAmount, presentMarketPrice } from '../market.js';
import { respond } from '../mutation-response.js';
import type { ShopperContext, ShopperContexts } from '../shopper-context.js';
import { checkOut, findOwnOrder, requireOwnOrder, setOrderDetails, shippingOptionsOf } from './checkout.js';
import { cancelUnpaidOrder } from './life-cycle.js';
import { type Order, type OrderStatus, refundedUnitsOf } from './order.js';
import { orderHistory } from './order-history.js';
import { isAccessKeyOf } from './order-link.js';
import { findOrderBy } from './order-table.js';
import { type OrderDefaults, placeOrder } from './place-order.js';
import { parcelsOf } from './quantities.js';
import { orderSettings } from './settings.js';

const REORDERED = 'The order is in your cart.';

const SHIPMENT_STATES: Record<OrderStatus, string> = {
  DRAFT: 'PENDING',
  PLACED: 'PENDING',
  SHIPPED: 'SHIPPED',
  CANCELLED: 'CANCELLED',
  EXPIRED: 'CANCELLED',
};

function presentOrder(catalogView: CatalogView, config: Configuration, order: Order): GraphOrder {
  const { id, status, totals } = order;
  const { market, shipping } = totals;
  const draft = status === 'DRAFT';
  const parcels = parcelsOf(order);
  return {
    id,
    draft,
    status,
    orderNumber: order.number,
    paymentState: order.paymentState,
    refundedAmount: presentAmount(market, refundedUnitsOf(order)),
    shipmentState: status === 'PLACED' && parcels.length > 0 ? 'PARTLY_SHIPPED' : SHIPMENT_STATES[status],
    creationDate: new Date(order.createdAt).toISOString(),
    email: order.email,
    shippingAddress: order.shippingAddress,
    billingAddress: order.billingAddress,
    shipMethod: shipping?.name,
    trackingNumber: order.trackingNumber,
    parcels: parcels.map(({ at, lines, ...parcel }) => ({
      ...parcel,
      shippedAt: new Date(at).toISOString(),
      items: lines.map(({ lineId, quantity }) => ({ orderItemId: lineId, quantity })),
    })),
    paymentMethodId: order.paymentMethodId,
    discounts: presentDiscounts(totals),
    shipAmount: shipping && presentAmount(market, shipping.price),
    taxAmount: presentAmount(market, totals.tax),
    taxIncluded: totals.taxIncluded,
    taxDeducted: presentAmount(market, totals.taxDeducted ?? 0),
    totalAmount: [presentAmount(market, totals.total)],
    federatedCheckoutUrl: draft
      ? config.get(orderSettings).checkoutUrl?.replaceAll('{orderId}', id)
      : undefined,
    orderItems: totals.lines.map((line) => ({
      id: line.id,
      type: 'PRODUCT',
      status,
      quantity: line.quantity,
      unitPrice: presentMarketPrice(market, line.unitPrice),
      totalPrice: presentMarketPrice(market, lineTotal(line)),
      customAttrs: line.attributes,
      options: line.options?.map(({ name, value }) => ({ name, values: [value] })),
      imageUrl: line.imageUrl,
      taxRate: line.taxRate,
      item: presentChosenItem(catalogView, line),
    })),
  };
}

export function orderOperations(
  contexts: ShopperContexts,
  catalog: Catalog,
  { config, database }: Store,
  defaults: OrderDefaults,
): Operations {
  const present = ({ scope }: Caller, order: Order) => presentOrder(catalog.view(scope), config, order);

  const changeDraft = (caller: Caller, done: string, work: (context: ShopperContext) => Promise<Order>) =>
    respond(done, async () => ({ order: present(caller, await contexts.write(caller, work)) }));

  const change = (
    caller: Caller,
    done: string,
    work: (context: ShopperContext<Transaction>) => Promise<Order>,
  ) => respond(done, async () => ({ order: present(caller, await contexts.writeStore(caller, work)) }));

  async function find(caller: Caller, by: 'id' | 'number', value: string): Promise<GraphOrder | null> {
    const order = await contexts.read(caller, (context) => findOwnOrder(context, by, value));
    return order ? present(caller, order) : null;
  }

  return {
    Query: {
      async getOrderById(_, { id, accessKey }, caller) {
        if (!accessKey) return find(caller, 'id', id);
        const order = await findOrderBy(database.read, 'id', id);
        return order && isAccessKeyOf(order, accessKey) ? present(caller, order) : null;
      },
      getOrderByOrderNumber: (_, { orderNumber }, caller) => find(caller, 'number', orderNumber),
      async findOrders(_, { offset, limit, sortFields }, caller) {
        const page = pageOf(offset, limit);
        const { total, orders } = await contexts.read(caller, (context) =>
          orderHistory(context, page, sortFields ?? ''),
        );
        return {
          ...page,
          total,
          count: orders.length,
          orders: orders.map((order) => present(caller, order)),
        };
      },
      async getOrderShipmentMethods(_, { id }, caller) {
        const order = await contexts.read(caller, (context) => findOwnOrder(context, 'id', id));
        if (!order) return null;
        return shippingOptionsOf(order, config).map((it) => ({
          ...it,
          cost: presentMarketPrice(order.totals.market, it.price),
        }));
      },
    },
    Mutation: {
      checkOut: (_, { cartId }, caller) =>
        changeDraft(caller, 'The order is ready for your details.', (context) => checkOut(context, cartId)),
      setOrderDetails: (_, { setOrderDetailsInput }, caller) =>
        changeDraft(caller, 'The order was updated.', (context) =>
          setOrderDetails(context, setOrderDetailsInput),
        ),
      placeOrder: (_, { id, orderNumber }, caller) =>
        change(caller, 'The order has been placed.', (context) =>
          placeOrder(context, defaults, id, orderNumber),
        ),
      cancelOrder: (_, { id }, caller) =>
        change(caller, 'The order was cancelled.', async (context) =>
          cancelUnpaidOrder(context, await requireOwnOrder(context, id)),
        ),
      updateCartByOrder: (_, { orderId }, caller) =>
        respond(REORDERED, async () => {
          const { message = REORDERED, ...priced } = await contexts.write(caller, async (context) =>
            reorder(context, (await requireOwnOrder(context, orderId)).totals.lines),
          );
          return { message, cart: presentCart(catalog.view(caller.scope), priced) };
        }),
    },
  };
}
