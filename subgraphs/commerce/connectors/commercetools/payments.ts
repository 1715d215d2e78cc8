import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { AccessData } from '../../../../shared/auth/access-data.js';
import { notSupported } from '../../../../shared/channels/connector-names.js';
import type { Database } from '../../../../shared/database/database.js';
import type { Money } from '../../../../shared/money.js';
import type { Payment } from '../../../../shared/plugins/payment-backend.js';
import type { ConnectorPayments } from '../../connector.js';
import type { GuestSessions } from './guest-sessions.js';
import { acquireKey, type IdempotencyKey, type KeyStatus, keysOf, updateKey } from './idempotency-keys.js';
import { paymentShape } from './payment-shape.js';
import type { Project } from './project.js';

const POLL_MS = 50;

export function commercetoolsPayments(
  project: Project,
  sessions: GuestSessions,
  database: Database,
): ConnectorPayments {
  const ownerOf = ({ shopperId }: AccessData) => ({ connector: project.name, shopper_id: shopperId });
  const paymentsOf = (shopper: AccessData) => project.all(paymentShape, '/me/payments', { shopper });

  async function waitForKey(key: IdempotencyKey, amount: Money): Promise<KeyStatus> {
    // Outlasts the two calls that the holder makes, yet expires soon if the holder dies.
    const leaseMs = 3 * project.settings.timeout;
    for (;;) {
      const status = await database.write((db) => acquireKey(db, key, amount, leaseMs));
      if (status.is !== 'taken') return status;
      await sleep(POLL_MS);
    }
  }

  /** A request whose answer was lost may have left a payment behind: one for this amount that no key has. */
  async function findOrphan(shopper: AccessData, amount: Money): Promise<Payment | undefined> {
    const payments = await paymentsOf(shopper);
    const known = new Set((await keysOf(database.read, ownerOf(shopper))).map((it) => it.payment_id));
    return payments.find(
      (it) => !known.has(it.id) && it.state === 'PENDING' && isDeepStrictEqual(it.amount, amount),
    );
  }

  function record(shopper: AccessData, { minorUnits, currency }: Money): Promise<Payment> {
    const body = { amountPlanned: { currencyCode: currency, centAmount: minorUnits } };
    return project.call(paymentShape, '/me/payments', { shopper, body });
  }

  /** The API reference gives a shopper's payment no date, so the date of its idempotency key is the fallback. */
  async function dated(shopper: AccessData): Promise<(payment: Payment) => Payment> {
    const keys = await keysOf(database.read, ownerOf(shopper));
    const dates = new Map(keys.map((it) => [it.payment_id, new Date(it.created_at)]));
    return (payment) => ({ ...payment, createdAt: payment.createdAt ?? dates.get(payment.id) });
  }

  async function pay(shopper: AccessData, amount: Money, key: IdempotencyKey): Promise<Payment> {
    const status = await waitForKey(key, amount);
    if (status.is === 'paid') {
      return project.call(paymentShape, '/me/payments/{id}', {
        shopper,
        variables: { id: status.paymentId },
      });
    }
    let payment: Payment | undefined;
    try {
      if (status.is === 'unanswered') payment = await findOrphan(shopper, amount);
      payment ??= await record(shopper, amount);
      return payment;
    } finally {
      await database.write((db) => updateKey(db, key, { payment_id: payment?.id ?? null, leased_until: 0 }));
    }
  }

  return {
    async create({ amount, idempotencyKey = randomUUID(), orderId, provider, token }, access) {
      if (orderId || provider || token)
        throw notSupported(project.name, 'payments for an order or through a provider');
      const shopper = await sessions.open(access);
      const payment = await pay(shopper, amount, { ...ownerOf(shopper), idempotency_key: idempotencyKey });
      return (await dated(shopper))(payment);
    },
    async list(access) {
      const shopper = await sessions.find(access);
      if (!shopper) return [];
      const payments = (await paymentsOf(shopper)).map(await dated(shopper));
      return payments.sort((a, b) => Number(a.createdAt ?? 0) - Number(b.createdAt ?? 0));
    },
  };
}
