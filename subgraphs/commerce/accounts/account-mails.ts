import type { Mail } from '../mail/mailer.js';
import { GRACE_DAYS } from './former-emails.js';

// These go to addresses that nobody has proven, so they repeat no name or other text that a stranger could choose.

const paragraphs = (...texts: string[]): string => `${texts.join('\n\n')}\n`;

export function resetMail(
  to: string,
  token: string,
  settings: { resetUrl?: string; resetWithin: number },
): Mail {
  const { resetUrl, resetWithin } = settings;
  const minutes = Math.ceil(resetWithin / 60_000);
  return {
    to,
    subject: 'Reset your password',
    text: paragraphs(
      resetUrl ? 'To choose a new password, open this link:' : 'To choose a new password, enter this code:',
      resetUrl?.replaceAll('{token}', token) ?? token,
      `It works once, within ${minutes === 1 ? 'a minute' : `${minutes} minutes`}.`,
      'If you did not ask for this, ignore it. Your password stays as it is.',
    ),
  };
}

export function passwordChangedMail(to: string): Mail {
  return {
    to,
    subject: 'Your password was changed',
    text: paragraphs('The password of your account was changed.', 'If that was not you, reset it now.'),
  };
}

export function emailChangedMail(to: string): Mail {
  return {
    to,
    subject: 'Your email address was changed',
    text: paragraphs(
      'Your account now uses another email address.',
      'If that was not you, ask the shop for a password reset at this address. That gives the account this address ' +
        `back, and signs everyone else out. It works for at least ${GRACE_DAYS} days.`,
    ),
  };
}

export function unconfirmedEmailMail(to: string): Mail {
  return {
    to,
    subject: 'Your password cannot be reset yet',
    text: paragraphs(
      'An account was moved to this address, and nobody has signed in with it since.',
      'Until then, its password can be reset only through the address that it had before.',
      'If you did not ask for this, ignore it.',
    ),
  };
}
