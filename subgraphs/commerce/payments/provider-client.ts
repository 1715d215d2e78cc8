import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { httpUrl } from '../../../shared/config/section.js';
import { messageOf, quote, StoregraphError } from '../../../shared/errors.js';
import type { OrderSummary } from '../../../shared/plugins/payment-backend.js';
import type { Store } from '../../../shared/store.js';
import type { EventContext } from '../outbox/events.js';
import { advancePayment, requireCanBecome } from './payment-state.js';
import { type PaymentRow, paymentOf, requirePayment, updatePayment } from './payment-table.js';
import type { PaymentProvider, PaymentUpdate } from './provider.js';
import type { Providers } from './providers.js';
import { paymentSettings } from './settings.js';

const POLL_MS = 25;

/** A call that has not reported this long after its time limit died with its process. */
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

type Call = (provider: PaymentProvider, row: PaymentRow, signal: AbortSignal) => Promise<PaymentUpdate>;

/** Talks to providers. It does so outside any transaction, and for each payment in one process at a time. */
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
    return this.#exclusively(payment, isDone, payment.provider, (provider, row, signal) =>
      provider.start({ payment: paymentOf(row), order, token, signal }),
    );
  }

  async refund(id: string, actor: string): Promise<PaymentRow> {
    const payment = await requirePayment(this.#store.database.read, id);
    requireCanBecome(payment, 'REFUNDED');
    const isDone = ({ state }: PaymentRow) => state === 'REFUNDED';
    return this.#exclusively(payment, isDone, actor, async (provider, row, signal) => {
      await provider.refund({ payment: paymentOf(row), signal });
      return { state: 'REFUNDED' };
    });
  }

  async #exclusively(payment: PaymentRow, isDone: (row: PaymentRow) => boolean, actor: string, call: Call) {
    const { database, config } = this.#store;
    for (let row = payment; ; row = await requirePayment(database.read, payment.id)) {
      if (isDone(row)) return row;
      if (row.busy_until < Date.now() && (await this.#claim(row.id, isDone))) break;
      await sleep(POLL_MS);
    }

    const update = await this.#ask(payment, call).catch(async (error) => {
      await database.write((db) => updatePayment(db, payment.id, { busy_until: 0 }));
      throw error;
    });
    return database.write(async (db) => {
      const context: EventContext = { db, config, actor };
      const row = await updatePayment(db, payment.id, { started: 1, busy_until: 0 });
      // The processor's callback can overtake its answer, and is then the later word.
      const state = row.state === payment.state ? update.state : row.state;
      return advancePayment(
        context,
        row,
        state === update.state ? update : { state, reference: update.reference },
      );
    });
  }

  #claim(id: string, isDone: (row: PaymentRow) => boolean): Promise<boolean> {
    const { database, config } = this.#store;
    return database.write(async (db) => {
      const row = await requirePayment(db, id);
      if (isDone(row) || row.busy_until >= Date.now()) return false;
      await updatePayment(db, id, {
        busy_until: Date.now() + config.get(paymentSettings).timeout + GRACE_MS,
      });
      return true;
    });
  }

  async #ask(row: PaymentRow, call: Call): Promise<PaymentUpdate> {
    const { config, log } = this.#store;
    const peer = `The payment provider ${quote(row.provider)}`;
    const provider = this.#providers.get(row.provider);
    if (!provider) throw new StoregraphError('NOT_SUPPORTED', `${peer} is no longer configured.`);

    const signal = AbortSignal.timeout(config.get(paymentSettings).timeout);
    try {
      const answer = await Promise.race([call(provider, row, signal), once(signal, 'abort')]);
      signal.throwIfAborted();
      const update = paymentUpdate.parse(answer);
      requireCanBecome(row, update.state);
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
