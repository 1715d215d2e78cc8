import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { loadKeystore } from '../../../../shared/auth/keystore.js';
import { openTokens } from '../../../../shared/auth/tokens.js';
import { signInCustomer } from '../../../../subgraphs/commerce/accounts/sign-in.js';
import { Client } from '../../../support/client.js';
import {
  mailsTo,
  newCustomer,
  newEmail,
  OUTCOME,
  PASSWORD,
  recover,
  resetPassword,
  resetToken,
  signUp,
  trySignIn,
} from '../../../support/customers.js';
import { eventually, openShop, startShop } from '../../../support/shop.js';

const NEW_PASSWORD = 'another long passphrase';
const ME = '{ getCurrentCustomer { id email firstName middleName title companyName dateOfBirth } }';

let shop;
let replica;
beforeAll(async () => {
  const accounts = { throttle: { attempts: 3 }, resetUrl: 'https://shop.example/reset?token={token}' };
  shop = await openShop({ config: { accounts } });
  replica = new Client(await shop.startServer());
});
afterAll(() => shop.close());

const me = async (who) => (await shop.query(ME, {}, who)).getCurrentCustomer;

async function update(who, fields) {
  const input = { firstName: 'Ada', middleName: '', lastName: 'Byron', ...fields };
  const mutation = `mutation($input: CustomerDetailInput!) { answer: updateCurrentCustomerDetail(customerDetailInput: $input) { ${OUTCOME} } }`;
  return (await shop.query(mutation, { input }, who)).answer;
}

async function changePassword(who, password, newPassword) {
  const mutation = `mutation($input: CustomerCredsInput!) { answer: changeCurrentCustomerPassword(customerCredsInput: $input) { ${OUTCOME} } }`;
  return (await shop.query(mutation, { input: { password, newPassword } }, who)).answer;
}

function skipAhead(minutes) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + minutes * 60_000 });
  onTestFinished(() => vi.useRealTimers());
}

describe('signing up', () => {
  test('two spellings of an address are one account, which a second sign-up leaves untouched', async () => {
    const { customer } = await signUp(shop, { email: ' Zoe\u0301@Example.com ' });
    const again = await signUp(shop, { email: 'ZOÉ@example.com', firstName: 'Eve', password: NEW_PASSWORD });
    expect(again).toMatchObject({ success: false, code: 'EMAIL_IN_USE', customer: null });

    const who = await shop.signIn({ username: 'zoé@example.com', password: PASSWORD });
    expect(await me(who)).toMatchObject({
      id: customer.id,
      email: 'Zoe\u0301@Example.com',
      firstName: 'Ada',
    });
  });

  test('simultaneous sign-ups on two replicas make one account', async () => {
    const email = newEmail();
    const answers = await Promise.all([shop, replica, shop, replica].map((it) => signUp(it, { email })));
    expect(answers.map(({ code }) => code).sort()).toEqual([...Array(3).fill('EMAIL_IN_USE'), 'OK']);
  });

  test.each([
    [{ email: 'ada' }, 'BAD_USER_INPUT', 'The email must be an address such as ada@example.com.'],
    [
      { email: 'a@example.com,b@example.com' },
      'BAD_USER_INPUT',
      'The email must be an address such as ada@example.com.',
    ],
    [{ firstName: 'A\u0000da' }, 'BAD_USER_INPUT', 'The first name must be one line of plain text.'],
    [{ lastName: 'x'.repeat(256) }, 'BAD_USER_INPUT', 'The last name has more than 255 characters.'],
    [
      { dateOfBirth: '1990-02-30' },
      'BAD_USER_INPUT',
      'The date of birth must be a day in the past, written as 1990-12-31.',
    ],
    [{ password: 'short' }, 'WEAK_PASSWORD', 'A password needs at least 8 characters.'],
    [{ password: 'x'.repeat(1025) }, 'BAD_USER_INPUT', 'A password has at most 1024 characters.'],
  ])('names the fault in bad input %#', async (fields, code, message) => {
    expect(await signUp(shop, fields)).toEqual({ success: false, code, message, customer: null });
  });

  test('the password is stored as an argon2id hash, and its accents may be typed either way', async () => {
    const { customer } = await signUp(shop, { password: 'crème brûlée'.normalize('NFD') });
    const { status } = await trySignIn(shop, { username: customer.email, password: 'crème brûlée' });
    const row = await shop.withStore(({ database }) =>
      database.read.selectFrom('customers').selectAll().where('id', '=', customer.id).executeTakeFirst(),
    );
    expect(status).toBe(200);
    expect(row.password_hash).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$/);
  });
});

describe('signing in', () => {
  const guess = (client, username) => trySignIn(client, { username, password: 'a wrong guess' });

  test('a known and an unknown address get the same answers, into the throttle and across replicas', async () => {
    async function guesses(email) {
      const answers = [];
      for (const client of [shop, replica, shop, replica]) answers.push(await guess(client, email));
      return answers;
    }
    const known = await guesses((await signUp(shop)).customer.email);
    expect(known.map(({ status }) => status)).toEqual([401, 401, 401, 429]);
    expect(await guesses(newEmail())).toEqual(known);
  });

  test('guesses sent at once get no more tries, and the right password waits out the throttle', async () => {
    const { email } = (await signUp(shop)).customer;
    const answers = await Promise.all(
      Array.from({ length: 10 }, (_, n) => guess(n % 2 ? shop : replica, email)),
    );
    expect(answers.filter(({ code }) => code === 'INVALID_CREDENTIALS')).toHaveLength(3);

    const right = { username: email.toUpperCase(), password: PASSWORD };
    expect((await trySignIn(shop, right)).code).toBe('TOO_MANY_ATTEMPTS');
    skipAhead(16);
    expect((await trySignIn(shop, right)).status).toBe(200);
  });

  test('right passwords are never throttled, however many come at once', async () => {
    const body = { username: (await signUp(shop)).customer.email, password: PASSWORD };
    const answers = await Promise.all(Array.from({ length: 8 }, () => trySignIn(shop, body)));
    expect(answers.map(({ status }) => status)).toEqual(Array(8).fill(200));
  });

  test.each([
    { username: 'a\u0000@example.com', password: 'x' },
    { username: '', password: 'x' },
    { username: 'ada@example.com' },
  ])('half a credential is refused, not taken for a guest: %j', async (body) =>
    expect((await trySignIn(shop, body)).code).toBe('INVALID_CREDENTIALS'),
  );

  test('an identity token is refused when no provider is configured', async () => {
    const body = { username: 'any user id', password: '', authHint: { token: 'any token' } };
    expect((await trySignIn(shop, body)).code).toBe('FORBIDDEN');
  });

  test('a refresh keeps the customer, and a guest has none', async () => {
    const { id, who } = await newCustomer(shop);
    expect((await me(await shop.signIn({ type: 'refresh' }, who))).id).toBe(id);
    expect([await me({}), await me(await shop.signIn())]).toEqual([null, null]);
    expect((await update(await shop.signIn(), { email: newEmail() })).code).toBe('FORBIDDEN');
  });
});

describe('details', () => {
  test('a field that is left out stays, and an empty one is cleared', async () => {
    const { id, email, who } = await newCustomer(shop, {
      title: 'Dr',
      companyName: 'Looms',
      middleName: 'K',
    });
    await update(who, {
      email,
      firstName: 'Augusta',
      companyName: null,
      dateOfBirth: '1815-12-10T00:00:00+01:00',
    });
    expect(await me(who)).toEqual({
      id,
      email,
      firstName: 'Augusta',
      middleName: null,
      title: 'Dr',
      companyName: null,
      dateOfBirth: '1815-12-10',
    });
  });

  test("another customer's address is refused", async () => {
    const [ada, eve] = [await newCustomer(shop), await newCustomer(shop)];
    expect((await update(eve.who, { email: ada.email.toUpperCase(), firstName: 'Eve' })).code).toBe(
      'EMAIL_IN_USE',
    );
    expect(await me(eve.who)).toMatchObject({ email: eve.email, firstName: 'Ada' });
  });

  test('a new address tells the old one, and voids the reset tokens that went there', async () => {
    const { email, who } = await newCustomer(shop);
    const [token, moved] = [await resetToken(shop, email), newEmail()];
    await update(who, { email: moved });
    expect((await resetPassword(shop, token, NEW_PASSWORD)).code).toBe('RESET_TOKEN_INVALID');
    expect((await trySignIn(shop, { username: moved, password: PASSWORD })).status).toBe(200);
    await eventually(() => expect(mailsTo(shop, email).join()).toContain('Your email address was changed'));
  });
});

describe('after a change of address', () => {
  async function moved() {
    const { email: old, who } = await newCustomer(shop);
    const next = newEmail();
    await update(who, { email: next });
    return { old, next, who };
  }
  const statusOf = async (username, password) => (await trySignIn(shop, { username, password })).status;

  test('the new one gets no reset token until it has been signed in with', async () => {
    const { next } = await moved();
    await recover(shop, next);
    await eventually(() => expect(mailsTo(shop, next).join()).toContain('cannot be reset yet'));
    expect(mailsTo(shop, next).join()).not.toMatch(/[0-9a-f]{64}/);

    expect(await statusOf(next, PASSWORD)).toBe(200);
    expect((await resetPassword(shop, await resetToken(shop, next), NEW_PASSWORD)).code).toBe('OK');
  });

  test('the old one takes the account back, however often the address has changed since', async () => {
    const { old, next, who } = await moved();
    expect((await signUp(shop, { email: old })).code).toBe('EMAIL_IN_USE');
    const token = await resetToken(shop, old);
    expect(await statusOf(next, PASSWORD)).toBe(200);
    await update(who, { email: newEmail() });
    const laterToken = await resetToken(shop, next);

    expect((await resetPassword(shop, token, NEW_PASSWORD)).code).toBe('OK');
    expect((await shop.attempt(ME, {}, who)).code).toBe('TOKEN_INVALID');
    expect(await statusOf(old, NEW_PASSWORD)).toBe(200);
    expect((await resetPassword(shop, laterToken, PASSWORD)).code).toBe('RESET_TOKEN_INVALID');
    expect((await signUp(shop, { email: next })).code).toBe('OK');
  });

  test('whoever knew the password gains no claim by moving the account away and back', async () => {
    const { old, next: thiefs, who } = await moved();
    await statusOf(thiefs, PASSWORD);
    await update(who, { email: old });
    await statusOf(old, PASSWORD);
    // An address with a claim would be reserved.
    expect((await signUp(shop, { email: thiefs })).code).toBe('OK');
  });

  test("a stranger's sign-up does not undo it, confirmed or not", async () => {
    const { next, who } = await moved();
    expect((await signUp(shop, { email: next, password: NEW_PASSWORD })).code).toBe('EMAIL_IN_USE');
    expect(await me(who)).toMatchObject({ email: next });
  });

  test('a confirmed one stays, and its reset mail warns for as long as the old one has a claim', async () => {
    const { old, next } = await moved();
    await statusOf(next, PASSWORD);
    expect((await signUp(shop, { email: next })).code).toBe('EMAIL_IN_USE');
    for (const email of [old, next]) await resetToken(shop, email);
    const isWarned = (email) => mailsTo(shop, email).join().includes('had another address');
    expect([isWarned(old), isWarned(next)]).toEqual([false, true]);
  });

  test('the old one is let go a week after the new one is confirmed, and not before', async () => {
    const [confirmed, unconfirmed] = [await moved(), await moved()];
    await statusOf(confirmed.next, PASSWORD);
    skipAhead(8 * 24 * 60);
    expect((await signUp(shop, { email: confirmed.old })).code).toBe('OK');
    expect((await signUp(shop, { email: unconfirmed.old })).code).toBe('EMAIL_IN_USE');
  });
});

describe('changing the password', () => {
  test('ends the other sign-ins in every subgraph and for refresh, and keeps this one', async () => {
    const { id, email, who } = await newCustomer(shop);
    const elsewhere = await replica.signIn({ username: email, password: PASSWORD });
    expect((await changePassword(who, PASSWORD, NEW_PASSWORD)).success).toBe(true);

    for (const query of [ME, '{ payments { id } }']) {
      expect((await replica.attempt(query, {}, elsewhere)).code).toBe('TOKEN_INVALID');
    }
    expect((await trySignIn(replica, { type: 'refresh' }, elsewhere)).code).toBe('FORBIDDEN');
    await eventually(async () =>
      expect((await replica.attempt('{ __typename }', {}, elsewhere)).status).toBe(401),
    );
    expect((await me(who)).id).toBe(id);
    expect((await trySignIn(shop, { username: email, password: PASSWORD })).status).toBe(401);
    expect((await trySignIn(shop, { username: email, password: NEW_PASSWORD })).status).toBe(200);
  });

  test('refuses a sign-in that had checked the old one, but was not yet on record', async () => {
    const { email, who } = await newCustomer(shop);
    await shop.withStore(async (store) => {
      const grant = await signInCustomer(store, { username: email, password: PASSWORD });
      await changePassword(who, PASSWORD, NEW_PASSWORD);
      const tokens = await openTokens(loadKeystore(shop.env, shop.data), store.database, store.config);
      await expect(tokens.issue('local', grant)).rejects.toThrow('The email address or password is wrong.');
    });
  });

  test('needs the current one, and throttles guesses at it', async () => {
    const { who } = await newCustomer(shop);
    const codes = [(await changePassword(who, PASSWORD, null)).code];
    for (let n = 0; n < 4; n++) codes.push((await changePassword(who, 'a wrong guess', NEW_PASSWORD)).code);
    expect(codes).toEqual(['WEAK_PASSWORD', ...Array(3).fill('INVALID_CREDENTIALS'), 'TOO_MANY_ATTEMPTS']);
  });
});

describe('recovery', () => {
  test('a token works once, ends every sign-in and lifts the throttle', async () => {
    const { email, who } = await newCustomer(shop);
    for (let n = 0; n < 3; n++) await trySignIn(shop, { username: email, password: 'forgotten' });
    const [older, token] = [await resetToken(shop, email), await resetToken(shop, email)];
    expect(mailsTo(shop, email).join()).toContain(`https://shop.example/reset?token=${token}`);
    expect((await resetPassword(shop, token, 'short')).code).toBe('WEAK_PASSWORD');

    const answers = await Promise.all([shop, replica].map((it) => resetPassword(it, token, NEW_PASSWORD)));
    expect(answers.map(({ code }) => code).sort()).toEqual(['OK', 'RESET_TOKEN_INVALID']);
    expect((await resetPassword(shop, older, PASSWORD)).code).toBe('RESET_TOKEN_INVALID');
    expect((await shop.attempt(ME, {}, who)).code).toBe('TOKEN_INVALID');
    expect((await trySignIn(shop, { username: email, password: NEW_PASSWORD })).status).toBe(200);
  });

  test('a token expires', async () => {
    const token = await resetToken(shop, (await signUp(shop)).customer.email);
    skipAhead(61);
    expect((await resetPassword(shop, token, NEW_PASSWORD)).code).toBe('RESET_TOKEN_INVALID');
  });

  test('every address gets the same answer, but only a known one gets mail, and at most three', async () => {
    const own = await startShop();
    const [known, unknown] = [(await signUp(own)).customer.email, newEmail()];
    const expected = await recover(own, unknown);
    for (let n = 0; n < 5; n++) expect(await recover(own, known)).toEqual(expected);
    await own.stop();
    expect(expected).toMatchObject({ success: true, customer: null });
    expect([mailsTo(own, known).length, mailsTo(own, unknown).length]).toEqual([3, 0]);
  });
});
