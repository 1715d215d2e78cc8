import { statSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'dotenv';
import { expect, onTestFinished, test } from 'vitest';
import { createStoregraph } from '../../app/index.js';
import { generateJwk } from '../../shared/auth/keystore.js';
import { runCli } from '../support/cli.js';
import { Client } from '../support/client.js';
import { newShop } from '../support/shop.js';

const PAYMENTS = '{ payments { id } }';

const kidOf = ({ authorization }) =>
  JSON.parse(Buffer.from(authorization.slice('Bearer '.length).split('.')[0], 'base64url')).kid;

async function startReplica({ data, config, env }, changes = {}) {
  const { url, close } = await createStoregraph({ data, config, env: { ...env, ...changes }, port: 0 });
  onTestFinished(close);
  return Object.assign(new Client(url), { close });
}

test('a generated keystore is rotated in place, and old tokens work until their key is retired', async () => {
  const shop = newShop({ postgres: false });
  delete shop.env.JWK_KEYSTORE;
  const before = await (await shop.serve()).signIn();
  async function restartAfter(command) {
    expect(await runCli(shop, ['keys', command])).toMatchObject({ status: 0, stdout: '' });
    await shop.stop();
    await shop.serve();
  }

  await restartAfter('rotate');
  const refreshed = await shop.signIn({ type: 'refresh' }, before);
  expect(kidOf(refreshed)).not.toBe(kidOf(before));
  expect(await shop.query(PAYMENTS, {}, before)).toEqual({ payments: [] });
  expect(statSync(join(shop.data, 'keystore.json')).mode & 0o777).toBe(0o600);

  await restartAfter('retire');
  expect((await shop.attempt(PAYMENTS, {}, before)).code).toBe('TOKEN_INVALID');
  expect(await shop.query(PAYMENTS, {}, refreshed)).toEqual({ payments: [] });
});

test('in a rolling rotation, every replica reads every token at every step', async () => {
  const shop = newShop();
  Object.assign(shop.env, parse((await runCli(shop, ['keys', 'generate'])).stdout));
  const replicas = [await startReplica(shop), await startReplica(shop)];
  const tokens = [await replicas[0].signIn()];
  async function restart(index) {
    await replicas[index].close();
    replicas[index] = await startReplica(shop);
    tokens.push(await replicas[index].signIn());
    for (const replica of replicas) for (const who of tokens) await replica.query(PAYMENTS, {}, who);
  }
  const rotate = () => runCli(shop, ['keys', 'rotate']);

  shop.env.JWK_KEYSTORE = (await rotate()).stdout;
  await restart(0);
  expect(await rotate()).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('has not reached'),
  });
  await restart(1);
  shop.env.JWK_KEYSTORE = (await rotate()).stdout;
  await restart(0);
  await restart(1);

  const [fresh, old] = JSON.parse(shop.env.JWK_KEYSTORE).keys.map(({ kid }) => kid);
  expect(tokens.map(kidOf)).toEqual([old, old, old, fresh, fresh]);
});

test("a process whose keys do not fit a running one's is refused, until that one stops", async () => {
  const shop = newShop();
  const running = await startReplica(shop);
  const [shared] = JSON.parse(shop.env.JWK_KEYSTORE).keys;
  const keystore = (...keys) => ({ JWK_KEYSTORE: JSON.stringify({ keys }) });
  const mismatches = [
    keystore(generateJwk()),
    keystore(generateJwk(), shared),
    keystore({ ...shared, kid: 'renamed' }),
    keystore({ ...generateJwk(), kid: shared.kid }),
  ];
  for (const mismatch of mismatches) {
    await expect(startReplica(shop, mismatch)).rejects.toThrow(
      `The keystore differs from that of process ${process.pid}`,
    );
  }
  const rekeyed = { STOREGRAPH_ADMIN_KEY: 'a new admin key' };
  await expect(startReplica(shop, rekeyed)).rejects.toThrow('The admin key differs');
  await (await startReplica(shop, { ...rekeyed, STOREGRAPH_PREVIOUS_ADMIN_KEY: shop.adminKey })).close();

  await running.close();
  expect(await (await startReplica(shop, mismatches[0])).signIn()).toHaveProperty('authorization');
});
