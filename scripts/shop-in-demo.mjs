import assert from 'node:assert/strict';

const SEARCH = '{ findItemsByKeyword(text: "candle") { items { displayName article { description } } } }';
const SIGN_UP = `mutation($email: String!, $password: String!) {
  signUp(customerSignUpInput: { email: $email, password: $password, firstName: "Ada", lastName: "Byron" }) { success } }`;
const PAY = 'mutation { makePayment(paymentInput: { moneyAmount: 12.5, currency: "USD" }) { id } }';

/** A smoke test of a running demo shop. Between them, these steps use both native modules: SQLite and argon2. */
export async function shopInDemo(graphUrl) {
  async function post(path, body, token) {
    const headers = {
      'content-type': 'application/json',
      ...(token && { authorization: `Bearer ${token}` }),
    };
    const request = { method: 'POST', headers, body: JSON.stringify(body) };
    const answer = await (await fetch(new URL(path, graphUrl), request)).json();
    assert.equal(answer.errors, undefined);
    return answer;
  }
  const ask = async (query, token, variables) => (await post('/graphql', { query, variables }, token)).data;

  assert.ok((await ask(SEARCH)).findItemsByKeyword.items.some(({ article }) => article?.description));
  assert.equal((await fetch(new URL('/graphiql/graphiql.js', graphUrl), { method: 'HEAD' })).status, 200);

  const [email, password] = ['ada@example.com', 'a long and unusual password'];
  const guest = (await post('/signin', {})).authorization;
  assert.equal((await ask(SIGN_UP, guest, { email, password })).signUp.success, true);
  const customer = (await post('/signin', { username: email, password })).authorization;

  const { id } = (await ask(PAY, customer)).makePayment;
  assert.deepEqual((await ask('{ payments { id amount } }', customer)).payments, [{ id, amount: 12.5 }]);
}
