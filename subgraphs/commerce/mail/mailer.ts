import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { domainToUnicode } from 'node:url';
import nodemailer from 'nodemailer';
import MailComposer from 'nodemailer/lib/mail-composer';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { Store } from '../../../shared/store.js';
import { mailSettings, shopNameOf } from './settings.js';

export interface Mail {
  /** One bare address. */
  readonly to: string;
  readonly subject: string;
  readonly text: string;
  readonly html?: string;
  readonly orderId?: string;
}

export interface Mailer {
  /** Resolves once the SMTP server has taken the mail, or it lies in the outbox folder. It does not retry. */
  send(mail: Mail): Promise<void>;
}

const ORDER_HEADER = 'X-Order-ID';

const outboxFolder = (dataFolder: string): string => join(dataFolder, 'outbox');

/** A bare address gets the shop's name. */
function senderOf(config: Configuration): string | { name: string; address: string } {
  const { from } = config.get(mailSettings);
  if (from?.includes('<')) return from;
  return { name: shopNameOf(config) ?? (from ? '' : 'Storegraph'), address: from ?? 'shop@localhost' };
}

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
    async send({ to, subject, text, html, orderId }) {
      const { smtp, timeout } = config.get(mailSettings);
      const headers = orderId ? { [ORDER_HEADER]: orderId } : undefined;
      // Given as text, the recipient would be read as a list, in which a comma starts a second one.
      const message = { from: senderOf(config), to: { name: '', address: to }, subject, text, html, headers };
      if (!smtp) {
        await writeToOutbox(outboxFolder(dataFolder), await new MailComposer(message).compile().build());
        return;
      }
      const timeouts = { connectionTimeout: timeout, greetingTimeout: timeout, socketTimeout: timeout };
      await nodemailer.createTransport({ url: smtp, ...timeouts }).sendMail(message);
    },
  };
}

/** Deletes those of the outbox folder's files that `isWanted` picks by their headers. */
export async function removeWrittenMails(
  dataFolder: string,
  isWanted: (mail: Pick<Mail, 'to' | 'orderId'>) => boolean,
): Promise<void> {
  const folder = outboxFolder(dataFolder);
  const names = existsSync(folder) ? await readdir(folder) : [];
  for (const file of names.filter((name) => name.endsWith('.eml')).map((name) => join(folder, name))) {
    const [head = ''] = (await readFile(file, 'utf8')).split('\r\n\r\n', 1);
    const header = (name: string) => head.match(new RegExp(`^${name}:\\s*<?([^\\s>]+)`, 'im'))?.[1];
    const to = header('To')?.replace(/[^@]+$/, domainToUnicode) ?? '';
    if (isWanted({ to, orderId: header(ORDER_HEADER) })) await rm(file, { force: true });
  }
}
