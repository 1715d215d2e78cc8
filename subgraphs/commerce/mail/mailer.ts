import { randomUUID } from 'node:crypto';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import nodemailer from 'nodemailer';
import MailComposer from 'nodemailer/lib/mail-composer';
import type { Store } from '../../../shared/store.js';
import { mailSettings } from './settings.js';

export interface Mail {
  /** One bare address. */
  readonly to: string;
  readonly subject: string;
  readonly text: string;
}

export interface Mailer {
  /** Resolves once the SMTP server has taken the mail, or it lies in the outbox folder. It does not retry. */
  send(mail: Mail): Promise<void>;
}

const OUTBOX_SENDER = 'Storegraph <shop@localhost>';

/** Mail holds reset tokens, so only the owner may read it. A reader of the folder never sees half a file. */
async function writeToOutbox(folder: string, message: Buffer): Promise<void> {
  const name = `${new Date().toISOString().replace(/[:.]/g, '-')}-${randomUUID()}`;
  const draft = join(folder, `.${name}`);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  await writeFile(draft, message, { mode: 0o600 });
  await rename(draft, join(folder, `${name}.eml`));
}

export function openMailer({ config, dataFolder }: Store): Mailer {
  return {
    async send({ to, subject, text }) {
      const { smtp, timeout, from = OUTBOX_SENDER } = config.get(mailSettings);
      // Given as text, the recipient would be read as a list, in which a comma starts a second one.
      const message = { from, to: { name: '', address: to }, subject, text };
      if (!smtp) {
        await writeToOutbox(join(dataFolder, 'outbox'), await new MailComposer(message).compile().build());
        return;
      }
      const timeouts = { connectionTimeout: timeout, greetingTimeout: timeout, socketTimeout: timeout };
      await nodemailer.createTransport({ url: smtp, ...timeouts }).sendMail(message);
    },
  };
}
