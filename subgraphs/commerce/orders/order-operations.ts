import type { Caller } from '../../../shared/auth/caller.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { Transaction } from '../../../shared/database/database.js';
import { pageOf } from '../../../shared/search/limits.js';
import { lineTotal } from '../carts/basket.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Shelf } from '../catalog/shelf.js';
import type { Operations } from '../connectors/connector.js';
import type { Order as ShownOrder } from '../generated/graph.js';
import { respond } from '../mutation-response.js';
import { showAmount, showDiscounts, showPrice } from '../shopping/amounts.js';
import { showItem } from '../shopping/items.js';
import type { Visit, Visits } from '../shopping/visit.js';
import { checkOut, findOwnOrder, setOrderDetails, shippingOptionsOf } from './checkout.js';
import type { Order, OrderStatus } from './order.js';
import { orderHistory } from './order-history.js';
import { placeOrder } from './place-order.js';
import { orderSettings } from './settings.js';

const SHIPMENT_STATES: Record<OrderStatus, string> = {
  DRAFT: 'PENDING',
  PLACED: 'PENDING',
  SHIPPED: 'SHIPPED',
  CANCELLED: 'CANCELLED',
  EXPIRED: 'CANCELLED',
};

function showOrder(shelf: Shelf, config: Configuration, order: Order): ShownOrder {
  const { id, status, bill } = order;
  const { market, shipping } = bill;
  const draft = status === 'DRAFT';
  return {
    id,
    draft,
    status,
    orderNumber: order.number,
    paymentState: order.paymentState,
    shipmentState: SHIPMENT_STATES[status],
    creationDate: new Date(order.createdAt).toISOString(),
    email: order.email,
    shippingAddress: order.shippingAddress,
    billingAddress: order.billingAddress,
    shipMethod: shipping?.name,
    trackingNumber: order.trackingNumber,
    paymentMethodId: order.paymentMethodId,
    discounts: showDiscounts(bill),
    shipAmount: shipping && showAmount(market, shipping.price),
    taxAmount: showAmount(market, bill.tax),
    taxIncluded: bill.taxIncluded,
    totalAmount: [showAmount(market, bill.total)],
    federatedCheckoutUrl: draft
      ? config.get(orderSettings).checkoutUrl?.replaceAll('{orderId}', id)
      : undefined,
    orderItems: bill.lines.map((line) => ({
      id: line.id,
      type: 'PRODUCT',
      status,
      quantity: line.quantity,
      unitPrice: showPrice(market, line.unitPrice),
      totalPrice: showPrice(market, lineTotal(line)),
      customAttrs: line.attributes,
      item: showItem(shelf, line),
    })),
  };
}

export function orderOperations(visits: Visits, catalog: Catalog, config: Configuration): Operations {
  const show = ({ scope }: Caller, order: Order) => showOrder(catalog.shelf(scope), config, order);

  const change = (caller: Caller, done: string, work: (visit: Visit<Transaction>) => Promise<Order>) =>
    respond(done, async () => ({ order: show(caller, await visits.write(caller, work)) }));

  async function find(caller: Caller, by: 'id' | 'number', value: string): Promise<ShownOrder | null> {
    const order = await visits.read(caller, (visit) => findOwnOrder(visit, by, value));
    return order ? show(caller, order) : null;
  }

  return {
    Query: {
      getOrderById: (_, { id }, caller) => find(caller, 'id', id),
      getOrderByOrderNumber: (_, { orderNumber }, caller) => find(caller, 'number', orderNumber),
      async findOrders(_, { offset, limit, sortFields }, caller) {
        const page = pageOf(offset, limit);
        const { total, orders } = await visits.read(caller, (visit) =>
          orderHistory(visit, page, sortFields ?? ''),
        );
        return { ...page, total, count: orders.length, orders: orders.map((order) => show(caller, order)) };
      },
      async getOrderShipmentMethods(_, { id }, caller) {
        const order = await visits.read(caller, (visit) => findOwnOrder(visit, 'id', id));
        if (!order) return null;
        return shippingOptionsOf(order, config).map((it) => ({
          ...it,
          cost: showPrice(order.bill.market, it.price),
        }));
      },
    },
    Mutation: {
      checkOut: (_, { cartId }, caller) =>
        change(caller, 'The order is ready for your details.', (visit) => checkOut(visit, cartId)),
      setOrderDetails: (_, { setOrderDetailsInput }, caller) =>
        change(caller, 'The order was updated.', (visit) => setOrderDetails(visit, setOrderDetailsInput)),
      placeOrder: (_, { id, orderNumber }, caller) =>
        change(caller, 'The order has been placed.', (visit) => placeOrder(visit, id, orderNumber)),
    },
  };
}
