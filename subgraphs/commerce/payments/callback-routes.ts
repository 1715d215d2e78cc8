import { z } from 'zod';
import { messageOf, quote, StoregraphError } from '../../../shared/errors.js';
import type { Routes } from '../../../shared/service.js';
import type { Store } from '../../../shared/store.js';
import { requirePayment } from '../payment-records/payment-table.js';
import { applyNews } from './payment-state.js';
import type { PaymentCallback } from './provider.js';
import { paymentUpdate } from './provider-answers.js';
import type { Providers } from './providers.js';

const callbackUpdate = paymentUpdate.extend({ paymentId: z.string() }).nullish();

/** The processor sends a shopper here whether they have paid or turned back. */
const RETURN_PAGE =
  'You can close this page and go back to the shop, which shows whether your order is paid.\n';

/** The webhook endpoint for payment processors. A provider can update only the payments that it started. */
export function callbackRoutes({ database, config, log }: Store, providers: Providers): Routes {
  async function verified(name: string, callback: PaymentCallback): Promise<unknown> {
    const provider = providers.get(name);
    if (!provider?.verifyCallback) {
      throw new StoregraphError('NOT_FOUND', `No payment provider ${quote(name)} takes callbacks.`);
    }
    try {
      return await provider.verifyCallback(callback);
    } catch (error) {
      if (error instanceof StoregraphError) throw error;
      log.warn({ provider: name, cause: messageOf(error) }, 'Refused a payment callback');
      throw new StoregraphError('FORBIDDEN', 'The callback could not be verified.');
    }
  }

  return (app) => {
    app.removeAllContentTypeParsers();
    app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));

    app.get('/payments/return', async () => RETURN_PAGE);
    app.post<{ Params: { provider: string }; Body?: Buffer }>(
      '/payments/callback/:provider',
      async (request) => {
        const { params, headers, body = Buffer.alloc(0) } = request;
        const { provider } = params;
        const update = callbackUpdate.parse(await verified(provider, { headers, body }));
        if (!update) return { received: true };

        await database.write(async (db) => {
          const row = await requirePayment(db, update.paymentId, { provider });
          await applyNews({ db, config, actor: provider }, row, update);
        });
        return { received: true };
      },
    );
  };
}
