import { z } from 'zod';
import type { Caller } from '../../../../shared/auth/caller.js';
import { revokeShopper } from '../../../../shared/auth/sign-ins.js';
import type { Store } from '../../../../shared/store.js';
import { type CustomerDetails, customerForm } from '../../accounts/customers.js';
import { checkNewPassword } from '../../accounts/passwords.js';
import { accountSettings } from '../../accounts/settings.js';
import type { Operations } from '../../connector.js';
import { parseForm } from '../../form-fields.js';
import type { Customer, CustomerCredsInput, CustomerSignUpInput } from '../../generated/graph.js';
import { respond } from '../../mutation-response.js';
import { customerAccess, requireCustomer } from '../../shopper-context.js';
import {
  customerShape,
  readCustomer,
  type StoredCustomer,
  updateCustomer,
  withoutNulls,
} from './customer-shape.js';
import type { GuestSessions } from './guest-sessions.js';
import { type Project, retryOnConflict, type UpdateAction } from './project.js';

const SETTERS = [
  ['email', 'changeEmail'],
  ['firstName', 'setFirstName'],
  ['middleName', 'setMiddleName'],
  ['lastName', 'setLastName'],
  ['title', 'setTitle'],
  ['salutation', 'setSalutation'],
  ['companyName', 'setCompanyName'],
  ['dateOfBirth', 'setDateOfBirth'],
] as const;

const present = (customer: StoredCustomer): Customer => ({ ...customer, customAttrs: [] });

function planDetails(customer: StoredCustomer, details: CustomerDetails): UpdateAction[] {
  return SETTERS.filter(
    ([field]) => details[field] !== undefined && details[field] !== (customer[field] ?? null),
  ).map(([field, action]) => ({ action, [field]: details[field] ?? undefined }));
}

export function customerOperations(
  project: Project,
  sessions: GuestSessions,
  { config, database }: Store,
): Operations {
  const answer = (message: string, work: () => Promise<StoredCustomer>) =>
    respond(message, async () => ({ customer: present(await work()) }));
  const checked = (password: string) =>
    checkNewPassword(password, config.get(accountSettings).minPasswordLength);

  async function signUp(caller: Caller, input: CustomerSignUpInput): Promise<StoredCustomer> {
    const access = await caller.requireAccess();
    const body = { ...withoutNulls(parseForm(customerForm, input)), password: checked(input.password) };
    const request = { shopper: await sessions.open(access), body };
    const created = z.object({ customer: customerShape });
    return (await retryOnConflict(() => project.call(created, '/me/signup', request))).customer;
  }

  async function changePassword(caller: Caller, input: CustomerCredsInput): Promise<StoredCustomer> {
    const shopper = await requireCustomer(caller);
    const passwords = { currentPassword: input.password, newPassword: checked(input.newPassword ?? '') };
    const customer = await retryOnConflict(async () => {
      const { version } = await readCustomer(project, shopper);
      return project.call(customerShape, '/me/password', { shopper, body: { version, ...passwords } });
    });
    await database.write((db) => revokeShopper(db, shopper.shopperId, shopper.signInId));
    return customer;
  }

  return {
    Query: {
      async getCurrentCustomer(_, __, caller) {
        const shopper = await customerAccess(caller);
        return shopper ? present(await readCustomer(project, shopper)) : null;
      },
    },
    Mutation: {
      signUp: (_, { customerSignUpInput }, caller) =>
        answer('Your account was created. You can sign in now.', () => signUp(caller, customerSignUpInput)),
      changeCurrentCustomerPassword: (_, { customerCredsInput }, caller) =>
        answer('Your password was changed.', () => changePassword(caller, customerCredsInput)),
      updateCurrentCustomerDetail: (_, { customerDetailInput }, caller) =>
        answer('Your details were saved.', async () => {
          const [shopper, details] = [
            await requireCustomer(caller),
            parseForm(customerForm, customerDetailInput),
          ];
          return (await updateCustomer(project, shopper, (customer) => planDetails(customer, details))).after;
        }),
    },
  };
}
