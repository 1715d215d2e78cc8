import { setImmediate as nextTurn } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Platform } from '../../../shared/platform.js';
import { type Mail, openMailer } from './mailer.js';

type Compose = () => Mail | undefined | Promise<Mail | undefined>;

const AT_ONCE = 4;
const MAX_WAITING = 1000;

/** Composes and sends mail that no answer waits for. A failure is logged, and shutdown waits for the rest. */
export function backgroundMailer(platform: Platform): (compose: Compose) => void {
  const mailer = openMailer(platform);
  const limited = pLimit(AT_ONCE);
  const unsent = new Set<Promise<void>>();
  platform.onClose(async () => {
    await Promise.all(unsent);
  });

  async function deliver(compose: Compose): Promise<void> {
    if (unsent.size >= MAX_WAITING) throw new Error(`${MAX_WAITING} mails are already waiting.`);
    await nextTurn();
    await limited(async () => {
      const mail = await compose();
      if (mail) await mailer.send(mail);
    });
  }

  return (compose) => {
    const delivery = deliver(compose)
      .catch((err) => platform.log.error({ err }, 'Could not send a mail'))
      .finally(() => unsent.delete(delivery));
    unsent.add(delivery);
  };
}
