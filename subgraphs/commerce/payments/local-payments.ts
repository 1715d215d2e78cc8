import { quote, StoregraphError } from '../../../shared/errors.js';
import type {
  OrderSummary,
  OrderSummaryLine,
  PaymentBackend,
} from '../../../shared/plugins/payment-backend.js';
import type { Store } from '../../../shared/store.js';
import { lineTotal } from '../carts/pricing.js';
import { type Order, totalOf } from '../orders/order.js';
import { findOrderBy } from '../orders/order-table.js';
import { allPayments, type PaymentRow, paymentOf, requirePayment } from '../payment-records/payment-table.js';
import { advancePayment } from './payment-state.js';
import type { PaymentProvider } from './provider.js';
import { replaceCall, startCall } from './provider-calls.js';
import { PaymentProviderClient } from './provider-client.js';
import type { Providers } from './providers.js';
import { recordPayment, underWay } from './record-payment.js';
import { paymentSettings } from './settings.js';
import { settleByHand } from './settle-by-hand.js';

function providerNamed(names: readonly string[], wanted: string | undefined): string {
  const name = names.find((it) => wanted === undefined || it === wanted);
  if (name) return name;
  if (names.length === 0) throw new StoregraphError('NOT_SUPPORTED', 'This shop has no payment provider.');
  const message = `There is no payment provider ${quote(wanted ?? '')}. Known: ${names.join(', ')}.`;
  throw new StoregraphError('BAD_USER_INPUT', message);
}

/** The provider of this name, or else the default one, unless that is `manual`. */
export function onlineProvider(
  providers: Providers,
  wanted: string | undefined,
): PaymentProvider | undefined {
  const [name = 'manual'] = wanted && providers.has(wanted) ? [wanted] : providers.keys();
  return name === 'manual' ? undefined : providers.get(name);
}

function linesOf({ totals }: Order): OrderSummaryLine[] {
  const { market, shipping, tax, taxIncluded } = totals;
  const line = (name: string, minorUnits: number, quantity = 1) => ({
    name,
    quantity,
    amount: { minorUnits, currency: market.currency },
  });
  return [
    ...totals.lines.map((it) =>
      line(it.name, lineTotal(it) - it.discount - (it.taxDeducted ?? 0), it.quantity),
    ),
    ...(shipping?.price ? [line(shipping.name, shipping.price - (shipping.taxDeducted ?? 0))] : []),
    ...(tax && !taxIncluded ? [line('Tax', tax)] : []),
  ];
}

/** The payments of the `local` connector, in the shop's own database. */
export function localPayments(store: Store, providers: Providers): PaymentBackend {
  const { database, config } = store;
  const client = new PaymentProviderClient(store, providers);

  /** `manual` stays among the providers when it is switched off, so that its payments can be refunded. */
  const offered = () =>
    [...providers.keys()].filter((name) => name !== 'manual' || config.get(paymentSettings).manual);

  async function findOrder(id: string, shopperId: string): Promise<OrderSummary | undefined> {
    const order = await findOrderBy(database.read, 'id', id);
    if (order?.shopperId !== shopperId) return undefined;
    const { number, status, paymentState, email } = order;
    return {
      id,
      orderNumber: number,
      status,
      paymentState,
      total: totalOf(order),
      email,
      lines: linesOf(order),
    };
  }

  /** A provider that is down must not keep the shopper from another. Reconciliation cancels the payment later. */
  async function cancelOpen(open: PaymentRow): Promise<void> {
    const after = await client.call(open, replaceCall).catch((error: unknown) => {
      if (!(error instanceof StoregraphError)) throw error;
      return database.write(async (db) =>
        replaceCall.record({ db, config }, await requirePayment(db, open.id), undefined),
      );
    });
    if (after.state === 'PENDING') throw underWay();
  }

  return {
    providers: async () => offered(),
    findOrder: (id, { shopperId }) => findOrder(id, shopperId),
    async create(draft, { shopperId }) {
      const provider = providerNamed(offered(), draft.provider);
      const online = onlineProvider(providers, provider);
      const record = () =>
        database.write((db) => recordPayment({ db, config }, shopperId, { ...draft, provider, online }));
      let recorded = await record();
      for (; 'toCancel' in recorded; recorded = await record()) await cancelOpen(recorded.toCancel);

      const { payment, isLeased } = recorded;
      const order = payment.order_id ? await findOrder(payment.order_id, shopperId) : undefined;
      const start = startCall(payment, order, draft.token);
      return paymentOf(await (isLeased ? client.callLeased(payment, start) : client.call(payment, start)));
    },
    async list({ shopperId }) {
      const own = allPayments(database.read).where('shopper_id', '=', shopperId);
      return (await own.orderBy('position').execute()).map(paymentOf);
    },
    async advance(id, state, { shopperId }) {
      const own = (db = database.read) => requirePayment(db, id, { shopper_id: shopperId });
      if (state === 'SETTLED') return paymentOf(await settleByHand(store, providers, await own()));
      return paymentOf(
        await database.write(async (db) => advancePayment({ db, config }, await own(db), state)),
      );
    },
  };
}
