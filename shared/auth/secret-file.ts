import { randomUUID } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { StoregraphError, systemCodeOf } from '../errors.js';

/** Reads a secret, first generating it for the owner's eyes only when the file is missing. */
export function readOrCreateSecret(file: string, generate: () => string): string {
  if (!existsSync(file)) {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    const draft = `${file}.${randomUUID()}`;
    writeFileSync(draft, `${generate()}\n`, { mode: 0o600, flush: true });
    try {
      // Unlike a rename, a link fails when the file exists, so processes that start together agree on one.
      linkSync(draft, file);
    } catch (error) {
      if (systemCodeOf(error) !== 'EEXIST') throw error;
    } finally {
      rmSync(draft);
    }
  }
  return readFileSync(file, 'utf8').trim();
}

/** On PostgreSQL no key is generated, since each replica would get its own and refuse the others' tokens. */
export function mustBeShared(variable: string): StoregraphError {
  return new StoregraphError(
    'CONFIGURATION_INVALID',
    `With DATABASE_URL, every replica needs the same ${variable}. \`storegraph keys generate\` prints one.`,
  );
}
