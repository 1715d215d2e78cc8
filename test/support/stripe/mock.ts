// Stripe on loopback, for the real SDK: its API, its hosted page and its webhooks.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { escapeUTF8 } from 'entities';
import Stripe from 'stripe';
import { ZodError } from 'zod';
import { Account, type AccountEvent, ApiError, found } from './account.js';
import { intentParams, parseForm, refundParams, sessionParams } from './params.js';

interface Answer {
  readonly status: number;
  readonly body: string;
}

export class StripeMock extends Account {
  url = '';
  /** The shop's, to which events are posted. */
  shopUrl = '';
  readonly secretKey = 'sk_test_mock';
  readonly webhookSecret = 'whsec_mock';
  /** The API does its work, and a proxy then loses the answer: to every request, or to those that write. */
  loses: 'all' | 'POST' | undefined;
  readonly idempotent = new Map<string, Answer & { request: string }>();
  readonly #server = createServer((request, response) => this.#serve(request, response));

  static async start(): Promise<StripeMock> {
    const mock = new StripeMock();
    await once(mock.#server.listen(0, '127.0.0.1'), 'listening');
    mock.url = `http://127.0.0.1:${Object(mock.#server.address()).port}`;
    return mock;
  }

  /** The shop's `payments.stripe`. */
  get settings() {
    return { secretKey: this.secretKey, webhookSecret: this.webhookSecret, apiUrl: this.url };
  }

  close(): void {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  /** Posts events one by one, by default the undelivered ones, and returns the statuses. */
  async deliver(
    events: AccountEvent[] = this.events.splice(0),
    signing: { secret?: string; timestamp?: number } = {},
  ): Promise<number[]> {
    const statuses = [];
    for (const event of events) {
      const payload = JSON.stringify(event, null, 2);
      const signature = Stripe.webhooks.generateTestHeaderString({
        payload,
        secret: this.webhookSecret,
        ...signing,
      });
      const headers = { 'content-type': 'application/json; charset=utf-8', 'stripe-signature': signature };
      const response = await fetch(`${this.shopUrl}/payments/callback/stripe`, {
        method: 'POST',
        headers,
        body: payload,
      });
      await response.arrayBuffer();
      statuses.push(response.status);
    }
    return statuses;
  }

  async #serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = new URL(request.url ?? '', this.url);
    const body = await text(request);
    const [, session] = /^\/c\/pay\/(\w+)$/.exec(url.pathname) ?? [];
    if (session) return this.#page(session, new URLSearchParams(body).get('card'), response);
    if (url.pathname === '/favicon.ico') return void response.writeHead(204).end();

    const answer = this.#answer(request, url, body);
    if (this.loses === 'all' || this.loses === request.method)
      return void response.writeHead(502).end('Bad gateway');
    response.writeHead(answer.status, { 'content-type': 'application/json' }).end(answer.body);
  }

  /** A repeated idempotency key gets the first answer, unless the parameters differ or had failed validation. */
  #answer({ method, headers }: IncomingMessage, url: URL, body: string): Answer {
    const failure = ({ status, type, message }: ApiError) => ({
      status,
      body: JSON.stringify({ error: { type, message } }),
    });
    if (headers.authorization !== `Bearer ${this.secretKey}`)
      return failure(new ApiError('Invalid API Key provided.', 401));
    const key = headers['idempotency-key'];
    const request = `${url.pathname} ${body}`;
    const earlier = this.idempotent.get(String(key));
    if (earlier)
      return earlier.request === request
        ? earlier
        : failure(new ApiError('The key was used with other parameters.', 400, 'idempotency_error'));

    let answer: Answer;
    try {
      answer = { status: 200, body: JSON.stringify(this.#route(method, url, parseForm(body))) };
    } catch (error) {
      if (error instanceof ZodError) return failure(new ApiError(error.message));
      if (!(error instanceof ApiError)) throw error;
      answer = failure(error);
    }
    if (key) this.idempotent.set(String(key), { ...answer, request });
    return answer;
  }

  #route(method: string | undefined, { pathname, searchParams }: URL, form: unknown): object {
    const [id = ''] = /(?<=\/)(cs|pi)_\w+/.exec(pathname) ?? [];
    switch (`${method} ${id ? pathname.replace(id, ':id') : pathname}`) {
      case 'POST /v1/checkout/sessions':
        return this.createSession(sessionParams.parse(form), this.url);
      case 'GET /v1/checkout/sessions/:id': {
        const session = found(this.sessions, id);
        const expands = searchParams.get('expand[0]') === 'payment_intent' && session.payment_intent;
        return expands
          ? { ...session, payment_intent: this.intents.get(String(session.payment_intent)) }
          : session;
      }
      case 'POST /v1/checkout/sessions/:id/expire':
        return this.expireSession(id);
      case 'POST /v1/payment_intents':
        return this.createIntent(intentParams.parse(form));
      case 'GET /v1/payment_intents/:id':
        return found(this.intents, id);
      case 'POST /v1/payment_intents/:id/cancel':
        return this.cancelIntent(id);
      case 'POST /v1/refunds':
        return this.createRefund(refundParams.parse(form));
      case 'GET /v1/refunds':
        return {
          object: 'list',
          url: pathname,
          has_more: false,
          data: this.refundsOf(searchParams.get('payment_intent')).reverse(),
        };
      default:
        throw new ApiError(`Unrecognized request URL (${method}: ${pathname}).`, 404);
    }
  }

  /** Takes two of Stripe's test cards. It sends no event, so a test decides when the shop hears. */
  #page(id: string, card: string | null, response: ServerResponse): void {
    const { line_items, success_url, cancel_url = '' } = found(this.sessionParams, id);
    const isOpen = found(this.sessions, id).status === 'open';
    const intent =
      isOpen && card
        ? this.paySession(id, card === '4242424242424242' ? 'succeeds' : 'is declined')
        : undefined;
    if (intent?.status === 'succeeded') return void response.writeHead(303, { location: success_url }).end();

    const lines = line_items.map(
      (it) => `<li>${it.quantity} × ${escapeUTF8(it.price_data.product_data.name)}</li>`,
    );
    const form = `<ul>${lines.join('')}</ul><p>${intent?.last_payment_error?.message ?? ''}</p>
      <form method="post"><label>Card number <input name="card"></label><button>Pay</button></form>
      <a href="${escapeUTF8(cancel_url)}">Back</a>`;
    response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' });
    response.end(`<!doctype html><title>Checkout</title>${isOpen ? form : '<p>This session has ended.</p>'}`);
  }
}
