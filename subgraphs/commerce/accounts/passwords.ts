import { hash, verify } from '@node-rs/argon2';
import pLimit from 'p-limit';
import { StoregraphError } from '../../../shared/errors.js';

/** Argon2id over 19 MiB. A hash records its own cost, so raising this leaves stored ones working. */
const COST = { memoryCost: 19 * 1024, timeCost: 2, parallelism: 1 };
const MAX_LENGTH = 1024;
const MAX_WAITING = 500;

const limitHashing = pLimit(2);

/** Hashes share Node's four worker threads with token decryption and file reads, so they get two of them. */
export async function withHashingLimit<T>(work: () => Promise<T>): Promise<T> {
  if (limitHashing.pendingCount >= MAX_WAITING) {
    throw new StoregraphError('UNAVAILABLE', 'Too many people are signing in. Try again in a moment.');
  }
  return limitHashing(work);
}

/** Keyboards differ in how they encode an accented letter. */
const canonical = (password: string): string => password.normalize('NFKC');

export function checkNewPassword(password: string, minLength: number): string {
  if (password.length > MAX_LENGTH) {
    throw new StoregraphError('BAD_USER_INPUT', `A password has at most ${MAX_LENGTH} characters.`);
  }
  if ([...canonical(password)].length < minLength) {
    throw new StoregraphError('WEAK_PASSWORD', `A password needs at least ${minLength} characters.`);
  }
  return password;
}

export async function hashNewPassword(password: string, minLength: number): Promise<string> {
  checkNewPassword(password, minLength);
  return withHashingLimit(() => hash(canonical(password), COST));
}

/** Hashes even when no hash is stored, so that timing does not allow account enumeration. */
export async function passwordMatches(password: string, stored: string | null | undefined): Promise<boolean> {
  if (stored) return verify(stored, canonical(password));
  await hash(canonical(password), COST);
  return false;
}
