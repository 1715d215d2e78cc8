import { realpathSync, renameSync, writeFileSync } from 'node:fs';
import { Command } from 'commander';
import { generateKey } from '../../shared/auth/admin-keys.js';
import {
  findKeystore,
  generateJwk,
  type KeystoreSource,
  keystoreFile,
  parseKeystore,
} from '../../shared/auth/keystore.js';
import { describeReplica, holdsKey, type Replica, runningReplicas } from '../../shared/auth/replicas.js';
import { isStaged, type Jwk, promoteKey, retireKeys, stageKey } from '../../shared/auth/rotation.js';
import { StoregraphError } from '../../shared/errors.js';
import { hasStore, withEngine } from '../store.js';
import { type StoreFlags, storeCommand } from './store-command.js';

function currentKeystore({ data }: StoreFlags) {
  const source = findKeystore(process.env, data);
  if (!source) {
    const message = `There is no keystore in JWK_KEYSTORE or ${keystoreFile(data)}. \`storegraph keys generate\` makes one.`;
    throw new StoregraphError('NOT_FOUND', message);
  }
  const parsed = parseKeystore(source.text, source.name);
  const keys: readonly Jwk[] = JSON.parse(source.text).keys;
  return { source, keys, staged: parsed[keys.findIndex(isStaged)] };
}

/** A file is rewritten. A variable is not ours to change, so its new value goes to standard output. */
function save({ name, isFile }: KeystoreSource, keys: readonly Jwk[], outcome: string, next: string): void {
  const text = JSON.stringify({ keys });
  if (isFile) {
    const file = realpathSync(name);
    writeFileSync(`${file}.new`, `${text}\n`, { mode: 0o600, flush: true });
    renameSync(`${file}.new`, file);
  } else console.log(text);
  console.error(`${outcome} ${isFile ? `${name} is updated.` : `Set ${name} to the line printed.`} ${next}`);
}

/** Leaves the store as it finds it: a command about keys should neither create nor migrate one. */
async function replicasOf(flags: StoreFlags): Promise<Replica[]> {
  if (!hasStore(flags)) return [];
  return withEngine(flags, async ({ read, copier }) =>
    (await copier.tableNames(read)).includes('replicas') ? runningReplicas(read) : [],
  );
}

async function rotate(flags: StoreFlags & { readonly stage?: boolean }): Promise<void> {
  const { source, keys, staged } = currentKeystore(flags);
  const replicas = flags.stage ? [] : await replicasOf(flags);
  // A single process on SQLite stops before it starts again. Replicas get a rolling restart, so they need a staged key.
  const restartsOverlap = replicas.length > (process.env.DATABASE_URL ? 0 : 1);

  if (flags.stage || (restartsOverlap && !staged)) {
    const next = 'Restart every replica, then run `storegraph keys rotate` again to put the key to use.';
    return save(source, stageKey(keys), 'A new key is staged: it decrypts, but encrypts nothing yet.', next);
  }
  const behind = restartsOverlap && staged ? replicas.filter((replica) => !holdsKey(replica, staged)) : [];
  if (behind.length > 0) {
    const message = `The staged key has not reached ${behind.map(describeReplica).join(', ')}. Restart with it first.`;
    throw new StoregraphError('CONFLICT', message);
  }
  save(source, promoteKey(keys), 'A new key encrypts, and existing tokens stay valid.', 'Restart to use it.');
}

function retire(flags: StoreFlags): void {
  const { source, keys } = currentKeystore(flags);
  const kept = retireKeys(keys);
  const outcome = `Old keys dropped: ${keys.length - kept.length}.`;
  save(source, kept, outcome, 'After a restart, the tokens that they encrypted are refused.');
}

function generate(): void {
  console.log(`JWK_KEYSTORE='${JSON.stringify({ keys: [generateJwk()] })}'`);
  console.log(`STOREGRAPH_ADMIN_KEY=${generateKey()}`);
}

export function keysCommand(): Command {
  return new Command('keys')
    .description('make and rotate keys')
    .addCommand(
      storeCommand('generate')
        .description('print new keys for replicas to share, as lines of .env')
        .action(generate),
    )
    .addCommand(
      storeCommand('rotate')
        .description('add a token key, and keep existing tokens valid; with replicas, run it twice')
        .option('--stage', 'only add the key for decrypting, as the first step of a rolling rotation')
        .action(rotate),
    )
    .addCommand(
      storeCommand('retire').description('drop the token keys that no longer encrypt').action(retire),
    );
}
