import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Configuration } from '../../../shared/config/configuration.js';
import { isHeld, leaseUntil } from '../../../shared/database/lease.js';
import type { Queries } from '../../../shared/database/tables.js';
import { messageOf, quote, StoregraphError } from '../../../shared/errors.js';
import type { Store } from '../../../shared/store.js';
import type { EventContext } from '../outbox/events.js';
import {
  type PaymentRow,
  paymentOf,
  requirePayment,
  updatePayment,
} from '../payment-records/payment-table.js';
import type { PaymentProvider, PaymentRequest } from './provider.js';
import type { Providers } from './providers.js';
import { paymentSettings } from './settings.js';

const POLL_MS = 25;

/** How long the lease outlasts the timeout. After that, the process that holds it counts as dead. */
const GRACE_MS = 5000;

export const newLease = (config: Configuration): number =>
  leaseUntil(config.get(paymentSettings).timeout + GRACE_MS);

/** One question to a payment's provider. */
export interface ProviderCall<Answer> {
  /** Checked under the write lock, since another process may have made the same call. */
  isNeeded(row: PaymentRow, db: Queries): boolean | Promise<boolean>;
  ask(provider: PaymentProvider, request: PaymentRequest): Promise<Answer>;
  /** Runs in the transaction that ends the lease. A callback may have changed `row` in the meantime. */
  record(context: EventContext, row: PaymentRow, answer: Answer): Promise<PaymentRow>;
  /** Who the history names. By default the provider. */
  readonly actor?: string;
}

/** Calls payment providers outside any transaction. A lease on the payment allows one call at a time. */
export class PaymentProviderClient {
  readonly #store: Store;
  readonly #providers: Providers;

  constructor(store: Store, providers: Providers) {
    this.#store = store;
    this.#providers = providers;
  }

  providerOf({ provider: name }: PaymentRow): PaymentProvider {
    const provider = this.#providers.get(name);
    if (provider) return provider;
    throw new StoregraphError(
      'NOT_SUPPORTED',
      `The payment provider ${quote(name)} is no longer configured.`,
    );
  }

  /** Resolves once the call is recorded, or is no longer needed. */
  async call<Answer>(payment: PaymentRow, call: ProviderCall<Answer>): Promise<PaymentRow> {
    const { database } = this.#store;
    const { id } = payment;
    for (let row = payment; ; row = await requirePayment(database.read, id)) {
      if (!(await call.isNeeded(row, database.read))) return requirePayment(database.read, id);
      const leased = isHeld(row.busy_until) ? undefined : await this.#tryAcquireLease(id, call);
      if (leased) return this.callLeased(leased, call);
      await sleep(POLL_MS);
    }
  }

  /** The same for a caller that holds the lease already. It ends the lease. */
  async callLeased<Answer>(leased: PaymentRow, call: ProviderCall<Answer>): Promise<PaymentRow> {
    const { database, config } = this.#store;
    const { id } = leased;
    const answer = await this.#ask(leased, call).catch(async (error) => {
      await database.write((db) => updatePayment(db, id, { busy_until: 0 }));
      throw error;
    });
    return database.write(async (db) => {
      const context = { db, config, actor: call.actor ?? leased.provider };
      return call.record(context, await updatePayment(db, id, { busy_until: 0 }), answer);
    });
  }

  #tryAcquireLease<Answer>(id: string, call: ProviderCall<Answer>): Promise<PaymentRow | undefined> {
    const { database, config } = this.#store;
    return database.write(async (db) => {
      const row = await requirePayment(db, id);
      if (isHeld(row.busy_until) || !(await call.isNeeded(row, db))) return undefined;
      return updatePayment(db, id, { busy_until: newLease(config) });
    });
  }

  async #ask<Answer>(row: PaymentRow, call: ProviderCall<Answer>): Promise<Answer> {
    const { config, log } = this.#store;
    const peer = `The payment provider ${quote(row.provider)}`;
    const provider = this.providerOf(row);
    const signal = AbortSignal.timeout(config.get(paymentSettings).timeout);
    try {
      const timedOut = once(signal, 'abort').then(() => Promise.reject(signal.reason));
      return await Promise.race([timedOut, call.ask(provider, { payment: paymentOf(row), signal })]);
    } catch (error) {
      // Only the message: an HTTP client's error holds the request, with the processor's key in it.
      log.error({ payment: row.id, cause: messageOf(error) }, `${peer} failed`);
      if (signal.aborted)
        throw new StoregraphError('UPSTREAM_TIMEOUT', `${peer} did not answer in time. Try again.`);
      throw new StoregraphError('UPSTREAM_FAILED', `${peer} gave no usable answer. Try again.`);
    }
  }
}
