import { createHmac } from 'node:crypto';
import type { Configuration } from '../../../shared/config/configuration.js';
import { quote } from '../../../shared/errors.js';
import { type OutboundResponse, send } from '../../../shared/http/outbound.js';
import { retryAfterOf } from '../../../shared/http/retry-after.js';
import type { Delivery } from './outbox-table.js';
import type { Pause } from './pauses.js';
import { deliverySettings, webhookSettings } from './settings.js';

const MAX_ANSWER_BYTES = 1024 * 1024;

const GONE = 410;
const MAX_PAUSE_MS = 86_400_000;

/** The receiver answered, and not with a success. */
export class WebhookRefused extends Error {
  readonly pause: Pause | undefined;

  constructor(peer: string, answer: OutboundResponse) {
    super(`${peer} answered with status ${answer.status}.`);
    const pauseMs = Math.min(retryAfterOf(answer), MAX_PAUSE_MS);
    const until = answer.status === GONE ? null : Date.now() + pauseMs;
    this.pause = until === null || pauseMs > 0 ? { until, reason: this.message } : undefined;
  }
}

/** Posts an event, signed as Standard Webhooks lays down, so that a receiver can check it with a stock library. */
export async function postWebhook(
  delivery: Delivery,
  config: Configuration,
  signal: AbortSignal,
): Promise<void> {
  const { id, destination, body } = delivery;
  const peer = `The webhook ${quote(destination)}`;
  const webhook = config.get(webhookSettings).get(destination);
  if (!webhook) throw new Error(`${peer} is no longer in the configuration.`);

  const timestamp = String(Math.floor(Date.now() / 1000));
  const signature = createHmac('sha256', Buffer.from(webhook.secret, 'base64'))
    .update(`${id}.${timestamp}.${body}`)
    .digest('base64');
  const answer = await send({
    peer,
    url: webhook.url,
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      'webhook-id': id,
      'webhook-timestamp': timestamp,
      'webhook-signature': `v1,${signature}`,
    },
    body,
    signal,
    timeoutMs: config.get(deliverySettings).timeout,
    maxBytes: MAX_ANSWER_BYTES,
  });
  if (answer.status < 200 || answer.status > 299) throw new WebhookRefused(peer, answer);
}
