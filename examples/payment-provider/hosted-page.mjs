// A provider for a made-up processor with a hosted payment page. Change the calls to fit yours.
import { createHmac, timingSafeEqual } from 'node:crypto';

const STATES = { open: 'PENDING', paid: 'SETTLED', declined: 'FAILED', returned: 'REFUNDED' };

export default function hostedPage({ url, secret }) {
  async function post(path, idempotencyKey, body, signal) {
    const headers = {
      authorization: `Bearer ${secret}`,
      'content-type': 'application/json',
      'idempotency-key': idempotencyKey,
    };
    const response = await fetch(`${url}${path}`, {
      method: 'POST',
      headers,
      body: JSON.stringify(body),
      signal,
    });
    if (!response.ok) throw new Error(`${path} answered with status ${response.status}`);
    return response.json();
  }

  return {
    async start({ payment, order, signal }) {
      // The amount is { minorUnits, currency }: 19.99 USD is 1999.
      const body = { paymentId: payment.id, ...payment.amount, orderNumber: order?.orderNumber };
      const charge = await post('/charges', payment.id, body, signal);
      return { state: STATES[charge.status], reference: charge.id, redirectUrl: charge.page };
    },

    async verifyCallback({ headers, body }) {
      const expected = createHmac('sha256', secret).update(body).digest();
      const given = Buffer.from(String(headers['x-signature']), 'hex');
      if (given.length !== expected.length || !timingSafeEqual(given, expected))
        throw new Error('Wrong signature');

      const { paymentId, status } = JSON.parse(body.toString());
      return paymentId ? { paymentId, state: STATES[status] } : undefined;
    },

    async refund({ payment, signal }) {
      await post('/refunds', `refund-${payment.id}`, { charge: payment.reference }, signal);
    },
  };
}
