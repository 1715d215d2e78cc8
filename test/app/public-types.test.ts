import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { newShop } from '../support/shop.js';

const PLUG_INS = `
import type * as Api from 'storegraph';

export const extension: Api.Extension = {
  typeDefs: 'type Query { channel: String }',
  resolvers: { Query: { channel: (_: unknown, __: unknown, { scope }: Api.ExtensionContext) => scope.channel } },
  async setup({ database }) {
    await database.read.withTables<{ x_gifts: { name: string } }>().selectFrom('x_gifts').select('name').execute();
  },
};

const signIn = async ({ body }: Api.SignInRequest): Promise<Api.Grant> => ({ shopperId: body.username ?? 'guest' });
const emailOf = async (caller: Api.Caller) => (await caller.requireAccess()).shopperId;
export const connector = ({ name }: Api.ConnectorContext): Api.Connector => ({
  signIn,
  Query: { getCurrentCustomer: async (_, __, caller) => ({ id: name, email: await emailOf(caller) }) },
});

// A connector's own tests make their callers, from what the first release asked for.
type FirstFields = 'headers' | 'scope' | 'connector' | 'access' | 'requireAccess' | 'requireBrowsing';
export const asCaller = (fields: Pick<Api.Caller, FirstFields>): Api.Caller => fields;

const start = async ({ token }: Api.PaymentStart): Promise<Api.PaymentUpdate> => ({ state: token ? 'SETTLED' : 'FAILED' });
export const provider: Api.PaymentProvider = { start, refund: async () => {} };

// @ts-expect-error: the types are checked, and have not decayed to any
export const wrong: Api.PaymentUpdate = { state: 'PAID' };

export const action: Api.WorkflowAction = { label: 'Go', role: 'editor', run: (it: Api.WorkflowContext) => it.publish() };
export const selector: Api.CampaignSelector = (running, { headers }) => running.find(({ id }) => id === headers.host);
`;

/** The package's declarations, and beside them only what installing it brings along. */
function install(folder) {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  for (const [path, { dev, optional, link }] of Object.entries(packages)) {
    if (path.lastIndexOf('node_modules/') !== 0 || dev || optional || link) continue;
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    symlinkSync(resolve(path), join(folder, path));
  }
  const filter = (path) => path.endsWith('.d.ts') || statSync(path).isDirectory();
  cpSync('dist', join(folder, 'node_modules/storegraph/dist'), { recursive: true, filter });
  cpSync('package.json', join(folder, 'node_modules/storegraph/package.json'));
}

test('every kind of plug-in compiles against the package and its runtime dependencies alone', () => {
  const shop = newShop({ postgres: false });
  install(shop.folder);
  shop.file('plug-ins.mts', PLUG_INS);
  const compilerOptions = { strict: true, module: 'nodenext', noEmit: true, preserveSymlinks: true };
  shop.file('tsconfig.json', JSON.stringify({ compilerOptions, files: ['plug-ins.mts'] }));

  const { stdout, status } = spawnSync('node_modules/.bin/tsc', ['-p', shop.folder], { encoding: 'utf8' });
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
});
