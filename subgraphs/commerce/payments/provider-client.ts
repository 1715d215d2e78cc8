import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { httpUrl } from '../../../shared/config/section.js';
import { isHeld, leaseUntil } from '../../../shared/database/lease.js';
import { messageOf, quote, StoregraphError } from '../../../shared/errors.js';
import type { OrderSummary } from '../../../shared/plugins/payment-backend.js';
import type { Store } from '../../../shared/store.js';
import type { EventContext } from '../outbox/events.js';
import { advancePayment, requireTransition } from './payment-state.js';
import { type PaymentRow, paymentOf, requirePayment, updatePayment } from './payment-table.js';
import type { PaymentProvider, PaymentUpdate } from './provider.js';
import type { Providers } from './providers.js';
import { paymentSettings } from './settings.js';

const POLL_MS = 25;

/** How long the lease outlasts the timeout. After that, the process that holds it counts as dead. */
const GRACE_MS = 5000;

/** Providers are plain JavaScript, so what they return is checked like any input. */
export const paymentUpdate = z.object({
  state: z.enum(['PENDING', 'SETTLED', 'FAILED', 'REFUNDED']),
  reference: z
    .string()
    .nullish()
    .transform((text) => text ?? undefined),
  redirectUrl: httpUrl.nullish().transform((url) => url ?? undefined),
  message: z
    .string()
    .nullish()
    .transform((text) => text ?? undefined),
});

type ProviderCall = (
  provider: PaymentProvider,
  row: PaymentRow,
  signal: AbortSignal,
) => Promise<PaymentUpdate>;

/** Calls payment providers outside any transaction. A lease on the payment allows one call at a time. */
export class PaymentProviderClient {
  readonly #store: Store;
  readonly #providers: Providers;

  constructor(store: Store, providers: Providers) {
    this.#store = store;
    this.#providers = providers;
  }

  /** Resolves once the provider has answered for the payment, to this call or to an earlier one. */
  start(
    payment: PaymentRow,
    order: OrderSummary | undefined,
    token: string | undefined,
  ): Promise<PaymentRow> {
    const isDone = ({ started, state }: PaymentRow) => started === 1 || state !== 'PENDING';
    return this.#underLease(payment, isDone, payment.provider, (provider, row, signal) =>
      provider.start({ payment: paymentOf(row), order, token, signal }),
    );
  }

  async refund(id: string, actor: string): Promise<PaymentRow> {
    const payment = await requirePayment(this.#store.database.read, id);
    requireTransition(payment, 'REFUNDED');
    const isDone = ({ state }: PaymentRow) => state === 'REFUNDED';
    return this.#underLease(payment, isDone, actor, async (provider, row, signal) => {
      await provider.refund({ payment: paymentOf(row), signal });
      return { state: 'REFUNDED' };
    });
  }

  async #underLease(
    payment: PaymentRow,
    isDone: (row: PaymentRow) => boolean,
    actor: string,
    call: ProviderCall,
  ) {
    const { database, config } = this.#store;
    for (let row = payment; ; row = await requirePayment(database.read, payment.id)) {
      if (isDone(row)) return row;
      if (!isHeld(row.busy_until) && (await this.#tryAcquireLease(row.id, isDone))) break;
      await sleep(POLL_MS);
    }

    const update = await this.#callProvider(payment, call).catch(async (error) => {
      await database.write((db) => updatePayment(db, payment.id, { busy_until: 0 }));
      throw error;
    });
    return database.write(async (db) => {
      const context: EventContext = { db, config, actor };
      const row = await updatePayment(db, payment.id, { started: 1, busy_until: 0 });
      // The processor's callback can arrive before this response. The state that it set is then the newer one.
      const state = row.state === payment.state ? update.state : row.state;
      return advancePayment(
        context,
        row,
        state === update.state ? update : { state, reference: update.reference },
      );
    });
  }

  #tryAcquireLease(id: string, isDone: (row: PaymentRow) => boolean): Promise<boolean> {
    const { database, config } = this.#store;
    return database.write(async (db) => {
      const row = await requirePayment(db, id);
      if (isDone(row) || isHeld(row.busy_until)) return false;
      await updatePayment(db, id, {
        busy_until: leaseUntil(config.get(paymentSettings).timeout + GRACE_MS),
      });
      return true;
    });
  }

  async #callProvider(row: PaymentRow, call: ProviderCall): Promise<PaymentUpdate> {
    const { config, log } = this.#store;
    const peer = `The payment provider ${quote(row.provider)}`;
    const provider = this.#providers.get(row.provider);
    if (!provider) throw new StoregraphError('NOT_SUPPORTED', `${peer} is no longer configured.`);

    const signal = AbortSignal.timeout(config.get(paymentSettings).timeout);
    try {
      const answer = await Promise.race([call(provider, row, signal), once(signal, 'abort')]);
      signal.throwIfAborted();
      const update = paymentUpdate.parse(answer);
      requireTransition(row, update.state);
      return update;
    } catch (error) {
      // Only the message: an HTTP client's error holds the request, with the processor's key in it.
      log.error({ payment: row.id, cause: messageOf(error) }, `${peer} failed`);
      if (signal.aborted)
        throw new StoregraphError('UPSTREAM_TIMEOUT', `${peer} did not answer in time. Try again.`);
      throw new StoregraphError('UPSTREAM_FAILED', `${peer} gave no usable answer. Try again.`);
    }
  }
}
