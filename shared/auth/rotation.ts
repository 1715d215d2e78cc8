import { generateJwk } from './keystore.js';

/** A key as it is written in the keystore, with whatever fields its owner gave it. */
export type Jwk = Readonly<Record<string, unknown>>;

/** A staged key waits at the end of the set until every replica has it. Its `key_ops` says that it only decrypts. */
export function isStaged({ key_ops }: Jwk, index: number): boolean {
  return index > 0 && Array.isArray(key_ops) && key_ops.join() === 'decrypt';
}

export function stageKey(keys: readonly Jwk[]): readonly Jwk[] {
  return keys.some(isStaged) ? keys : [...keys, { ...generateJwk(), key_ops: ['decrypt'] }];
}

/** Puts the staged key first, or else a new one. */
export function promoteKey(keys: readonly Jwk[]): readonly Jwk[] {
  const staged = keys.find(isStaged);
  const { key_ops: _, ...promoted }: Jwk = staged ?? generateJwk();
  return [promoted, ...keys.filter((key) => key !== staged)];
}

export function retireKeys(keys: readonly Jwk[]): readonly Jwk[] {
  return keys.filter((key, index) => index === 0 || isStaged(key, index));
}
