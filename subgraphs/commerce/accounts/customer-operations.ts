import { z } from 'zod';
import type { Caller } from '../../../shared/auth/caller.js';
import { StoregraphError } from '../../../shared/errors.js';
import type { Platform } from '../../../shared/platform.js';
import type { Operations } from '../connector.js';
import { emailAddress, parseForm } from '../form-fields.js';
import type { Customer, CustomerCredsInput, CustomerDetailInput } from '../generated/graph.js';
import { backgroundMailer } from '../mail/background-mailer.js';
import { composeMail } from '../mail/compose.js';
import { respond } from '../mutation-response.js';
import { customerAccess, requireCustomer } from '../shopper-context.js';
import type { CustomerRow } from './account-tables.js';
import { checkPassword, replacePassword } from './credentials.js';
import { createAccount, customerForm, customerOf, requireAccount, updateAccount } from './customers.js';
import { findFormerEmail, GRACE_DAYS, isEmailConfirmed } from './former-emails.js';
import { finishReset, startReset } from './password-reset.js';
import { hashNewPassword } from './passwords.js';
import { accountSettings } from './settings.js';

const recoveryForm = z.object({ email: emailAddress });

const wrongPassword = () => new StoregraphError('INVALID_CREDENTIALS', 'The current password is wrong.');

export function customerOperations(platform: Platform): Operations {
  const { config, customerGroups, database } = platform;
  const sendLater = backgroundMailer(platform);
  const hashed = (password: string) =>
    hashNewPassword(password, config.get(accountSettings).minPasswordLength);

  function present(account: CustomerRow): Customer {
    const group = customerGroups.of(account.id);
    return { ...customerOf(account), customAttrs: group ? [{ name: 'customerGroup', values: [group] }] : [] };
  }

  const answer = (message: string, work: () => Promise<CustomerRow>) =>
    respond(message, async () => ({ customer: present(await work()) }));

  async function changeDetails(caller: Caller, input: CustomerDetailInput): Promise<CustomerRow> {
    const { customerId } = await requireCustomer(caller);
    const details = parseForm(customerForm, input);
    const { after, notice } = await database.write(async (db) => {
      const before = await requireAccount(db, customerId);
      const wasConfirmed = await isEmailConfirmed(db, before);
      const after = await updateAccount(db, before, details);
      if (!wasConfirmed || after.email_key === before.email_key) return { after };
      const former = await findFormerEmail(db, before.email_key);
      return { after, notice: { to: before.email, days: former && GRACE_DAYS } };
    });
    if (notice)
      sendLater(() => ({
        to: notice.to,
        ...composeMail(config, 'emailChanged', caller.scope.locale, { days: notice.days }),
      }));
    return after;
  }

  async function changePassword(caller: Caller, input: CustomerCredsInput): Promise<CustomerRow> {
    const { customerId, signInId } = await requireCustomer(caller);
    const passwordHash = await hashed(input.newPassword ?? '');
    const { email } = await requireAccount(database.read, customerId);
    const checked = await checkPassword(platform, email, input.password);
    const account = await database.write(async (db) => {
      const current = await requireAccount(db, customerId);
      if (current.password_hash !== checked?.password_hash) throw wrongPassword();
      await replacePassword(db, current, passwordHash, signInId);
      return current;
    });
    sendLater(() => ({ to: account.email, ...composeMail(config, 'passwordChanged', caller.scope.locale) }));
    return account;
  }

  return {
    Query: {
      async getCurrentCustomer(_, __, caller) {
        const access = await customerAccess(caller);
        return access ? present(await requireAccount(database.read, access.customerId)) : null;
      },
    },
    Mutation: {
      signUp: (_, { customerSignUpInput: input }) =>
        answer('Your account was created. You can sign in now.', async () => {
          const details = parseForm(customerForm, input);
          const passwordHash = await hashed(input.password);
          return database.write((db) => createAccount(db, details, passwordHash));
        }),
      updateCurrentCustomerDetail: (_, { customerDetailInput }, caller) =>
        answer('Your details were saved.', () => changeDetails(caller, customerDetailInput)),
      changeCurrentCustomerPassword: (_, { customerCredsInput }, caller) =>
        answer('Your password was changed.', () => changePassword(caller, customerCredsInput)),
      recoverCustomer: (_, input, { scope }) =>
        respond('If this address has an account, a mail is on its way to it.', async () => {
          const { email } = parseForm(recoveryForm, input);
          // The look-up runs after the response, so that timing does not allow account enumeration.
          sendLater(() => startReset(platform, email, scope.locale));
          return {};
        }),
      resetCustomerPassword: (_, { customerResetInput: { passwordResetToken, newPassword } }) =>
        answer('Your password was changed. You can sign in now.', () =>
          finishReset(platform, passwordResetToken, newPassword),
        ),
    },
  };
}
