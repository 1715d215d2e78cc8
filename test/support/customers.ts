import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { eventually } from './shop.js';

export const PASSWORD = 'a long enough passphrase';
export const OUTCOME = 'success code message';

export const newEmail = () => `${randomUUID()}@example.com`;

export async function signUp(client, fields = {}, headers = {}) {
  const input = { email: newEmail(), password: PASSWORD, firstName: 'Ada', lastName: 'Byron', ...fields };
  const mutation = `mutation($input: CustomerSignUpInput!) {
    signUp(customerSignUpInput: $input) { ${OUTCOME} customer { id email } }
  }`;
  return (await client.query(mutation, { input }, headers)).signUp;
}

/** A new account, and in `who` the headers of a sign-in to it. */
export async function newCustomer(client, fields = {}, headers = {}) {
  const { customer } = await signUp(client, fields, headers);
  const password = fields.password ?? PASSWORD;
  return { ...customer, who: await client.signIn({ username: customer.email, password }, headers) };
}

/** The status and first error of a sign-in that may fail. */
export async function trySignIn(client, body, headers = {}) {
  const { status, json } = await client.request('POST', '/signin', body, headers);
  return { status, code: json.errors?.[0].extensions.code, message: json.errors?.[0].message };
}

export const setGroup = (shop, customerId, group) =>
  shop.admin(
    'mutation($customerId: String!, $group: String) { setCustomerGroup(customerId: $customerId, group: $group) { group } }',
    { customerId, group },
  );

/** The mails to one address in the outbox folder, oldest first, with quoted-printable lines joined. */
export function mailsTo(shop, address) {
  const outbox = join(shop.data, 'outbox');
  return (existsSync(outbox) ? readdirSync(outbox).sort() : [])
    .filter((name) => name.endsWith('.eml'))
    .map((name) => readFileSync(join(outbox, name), 'utf8').replaceAll('=\r\n', '').replaceAll('=3D', '='))
    .filter((mail) => mail.includes(address));
}

export async function recover(client, email) {
  const mutation = `mutation($email: String!) { recoverCustomer(email: $email) { ${OUTCOME} customer { id } } }`;
  return (await client.query(mutation, { email })).recoverCustomer;
}

/** Asks for a reset mail, and reads the token out of it. */
export async function resetToken(shop, email) {
  const tokens = () => mailsTo(shop, email).flatMap((mail) => mail.match(/\b[0-9a-f]{64}\b/) ?? []);
  const earlier = tokens();
  await recover(shop, email);
  await eventually(() => expect(tokens()).toHaveLength(earlier.length + 1));
  return tokens().find((token) => !earlier.includes(token));
}

export async function resetPassword(client, passwordResetToken, newPassword) {
  const mutation = `mutation($input: CustomerResetInput!) {
    resetCustomerPassword(customerResetInput: $input) { ${OUTCOME} }
  }`;
  return (await client.query(mutation, { input: { passwordResetToken, newPassword } })).resetCustomerPassword;
}

export async function changeEmail(client, who, email) {
  const mutation = `mutation($input: CustomerDetailInput!) {
    answer: updateCurrentCustomerDetail(customerDetailInput: $input) { ${OUTCOME} } }`;
  return (await client.query(mutation, { input: { email, firstName: 'Ada', lastName: 'Byron' } }, who))
    .answer;
}
